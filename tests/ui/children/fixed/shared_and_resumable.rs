use graded::prelude::*;

#[effect(shared)]
trait Db {
    fn load(&self) -> u32;
}

fn main() {
    _ = Db::load();
}
