use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn is_zero() -> bool {
    if get(Count).perform() == 0 {
        return 1;
    }
    false
}

fn main() {}
