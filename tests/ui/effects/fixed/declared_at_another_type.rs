use graded::prelude::*;

label!(Stack<T>: Vec<T>);

#[effectful(State<Stack<u8>>)]
fn clear() {
    put(Stack::<u8>, Vec::new()).perform();
}

fn main() {}
