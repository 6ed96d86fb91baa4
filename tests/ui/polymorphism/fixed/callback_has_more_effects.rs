use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

#[effectful(Get<Count>)]
fn apply(f: impl Fn() -> impl Eff<Effects![Get<Count>], u64>) -> u64 {
    f().perform()
}

fn main() {
    let _ = apply(|| get(Count));
}
