use graded::prelude::*;

trait Job {
    #[effectful(boxed)]
    fn work(&self);
}

impl Job for () {
    #[effectful(boxed)]
    fn work(&self) {}
}

fn main() {}
