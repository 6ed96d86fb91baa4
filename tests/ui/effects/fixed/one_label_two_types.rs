use graded::prelude::*;

label!(Stack<T>: Vec<T>);

fn main() {
    let _ = put(Stack, vec![1_u8]).then(put(Stack, vec![2_u8]));
}
