use graded::prelude::*;

#[effect(shared)]
trait Db {
    fn load(&self) -> u32;
}

label!(Count: u32);

struct Fake;

#[handler(State<Count>)]
impl DbHandler for Fake {
    fn load(&self) -> u32 {
        1
    }
}

fn main() {
    _ = Fake;
}
