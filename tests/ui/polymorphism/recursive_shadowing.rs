use graded::prelude::*;

#[effectful(..E)]
fn repeat<E>(n: u8, f: impl Fn() -> impl Eff<E, ()>) {
    if n > 0 {
        repeat(n - 1, f).perform();
        let f = 0;
    }
}

fn main() {}
