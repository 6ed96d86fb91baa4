use graded::prelude::*;

#[effect]
trait Disk {
    fn save(name: &str);
    fn count() -> usize;
}

struct Spy;

#[handler(forward)]
impl DiskHandler for Spy {
    fn save(&mut self, _: &str) {}
}

fn main() {}
