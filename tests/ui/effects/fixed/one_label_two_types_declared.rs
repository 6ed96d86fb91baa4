use graded::prelude::*;

label!(Stack<T>: Vec<T>);

#[effectful(Get<Stack<u8>>, Put<Stack<u8>>)]
fn nothing() {}

fn main() {}
