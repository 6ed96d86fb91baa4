use graded::prelude::*;

label!(Exit<T>: T);

#[effectful(..E)]
fn g<E>(f: impl Fn() -> impl Eff<Effects![Raise<Exit<i32>>, ..E], i32>) -> i32 {
    f().catch(Exit::<i32>).perform().unwrap_or_else(|value| value)
}

fn main() {
    let _ = g(|| raise(Exit, 0_i32).map(|_| 6));
}
