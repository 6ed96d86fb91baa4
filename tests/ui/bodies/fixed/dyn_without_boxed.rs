use graded::prelude::*;

trait Job {
    #[effectful(boxed)]
    fn work(&self);
}

fn keep(_: &dyn Job) {}

fn main() {}
