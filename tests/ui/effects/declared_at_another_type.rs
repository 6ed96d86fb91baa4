use graded::prelude::*;

label!(Stack<T>: Vec<T>);

#[effectful(State<Stack<char>>)]
fn clear() {
    put(Stack::<u8>, Vec::new()).perform();
}

fn main() {}
