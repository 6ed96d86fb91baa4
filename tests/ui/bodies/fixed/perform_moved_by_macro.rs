use graded::prelude::*;

label!(Count: u64);

macro_rules! later {
    ($step:expr) => {
        $step
    };
}

#[effectful(Get<Count>)]
fn peek() {
    let _ = later!(get(Count).perform());
}

fn main() {}
