use graded::prelude::*;

#[allow(unused_macros)]
macro_rules! without_its_break {
    ((match $(:: $path:ident)+ $arguments:tt $arms:tt)) => {
        $(:: $path)+ $arguments
    };
}

#[effectful]
fn idle() {
    let _ = pure(()).perform();
}

fn main() {}
