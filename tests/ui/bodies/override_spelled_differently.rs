use graded::prelude::*;

label!(Count: u64);

trait Source {
    #[effectful(State<Count>)]
    fn open() {}
}

impl Source for () {
    #[effectful(Get<Count>, Put<Count>)]
    fn open() {}
}

fn main() {}
