use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! { graded::combinators::for_each(0..2, |_| get(Count).map(drop)); pure(()) };
}
