use graded::prelude::*;

label!(Stack<T>: Vec<T>);

#[effectful(Get<Stack<u8>>, Put<Stack<char>>)]
fn nothing() {}

fn main() {}
