use graded::prelude::*;

trait Job {
    #[effectful]
    fn work(&self);
}

fn keep(_: &dyn Job) {}

fn main() {}
