use graded::prelude::*;

label!(Count: u64);

#[effect]
trait Say {
    fn line(text: &str);
}

struct Counting;

#[handler]
impl SayHandler for Counting {
    fn line(&mut self, _: &str) {
        tell(Count, 1).perform();
    }
}

fn main() {}
