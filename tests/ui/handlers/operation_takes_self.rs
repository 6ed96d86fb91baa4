use graded::prelude::*;

#[effect]
trait Say {
    fn line(self, text: &str);
}

fn main() {}
