use graded::prelude::*;

trait Job {
    #[effectful(boxed)]
    fn work(&self);
}

impl Job for () {
    #[effectful]
    fn work(&self) {}
}

fn main() {}
