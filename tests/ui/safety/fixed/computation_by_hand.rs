use graded::prelude::*;

#[effectful(..E)]
fn wrapper<E, A>(inner: impl Eff<E, A>) -> A {
    inner.perform()
}

fn main() {
    wrapper(pure(())).run();
}
