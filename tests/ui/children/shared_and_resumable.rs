use graded::prelude::*;

#[effect(resumable, shared)]
trait Db {
    fn load(&self) -> u32;
}

fn main() {
    _ = Db::load();
}
