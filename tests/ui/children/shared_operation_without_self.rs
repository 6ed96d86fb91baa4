use graded::prelude::*;

#[effect(shared)]
trait Db {
    fn load() -> u32;
}

fn main() {
    _ = Db::load();
}
