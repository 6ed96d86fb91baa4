//! Problem 2 of the paper: a parallel map that accepts only computations that read.

use graded::parallel::par_map;
use graded::prelude::*;

label!(Dictionary: Vec<&'static str>);

/// Declaring `State<Dictionary>` here would make the call of `par_map` a compile error.
#[effectful(Get<Dictionary>)]
fn is_known(word: &str) -> bool {
    inspect(Dictionary, |words| words.contains(&word)).perform()
}

fn main() {
    let check = do_! {
        modify(Dictionary, |words| words.push("monad"));
        par_map(["effect", "monad", "gonad"], is_known)
    };
    println!("{:?}", check.with_state(Dictionary, vec!["effect"]).run().0);
}
