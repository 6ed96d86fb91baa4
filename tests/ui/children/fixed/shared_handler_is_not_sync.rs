use graded::prelude::*;

#[effect(shared)]
trait Db {
    fn load(&self) -> u32;
}

struct Fake(std::sync::Mutex<u32>);

#[handler]
impl DbHandler for Fake {
    fn load(&self) -> u32 {
        1
    }
}

fn main() {
    _ = Fake(0.into()).0;
}
