//! Section 6 of the paper, and its Problem 1: several states, with no lifting and no order to remember.

use graded::prelude::*;
use graded::record;
use graded::record::RunWith;

label!(Count: u32);
label!(Out: String);
label!(Summary: String);

#[effectful(State<Count>, State<Out>)]
fn write(text: &str) {
    modify(Out, |out| out.push_str(text)).perform();
    modify(Count, |count| *count += 1).perform();
}

fn main() {
    let hellow = do_! {
        write("hello");
        write(" ");
        write("world");
        count <- get(Count);
        put(Summary, format!("{count} writes"))
    };
    // `Summary` is only written, so it needs no initial value.
    let ((), written) = hellow.run_with(record![Out = String::new(), Count = 0]);
    println!("out = {:?}, summary = {:?}", written.get(Out), written.get(Summary));
}
