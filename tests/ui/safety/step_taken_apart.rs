use graded::prelude::*;

macro_rules! without_its_break {
    ((match $(:: $path:ident)+ $arguments:tt $arms:tt)) => {
        $(:: $path)+ $arguments
    };
}

#[effectful]
fn idle() {
    let _ = without_its_break!(pure(()).perform());
}

fn main() {}
