use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = put(Count, 0).sub::<Effects![Get<Count>]>();
}
