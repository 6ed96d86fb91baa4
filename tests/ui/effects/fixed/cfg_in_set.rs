use graded::prelude::*;

label!(Count: u8);

#[cfg(all())]
type Counting = Effects![State<Count>];

fn main() {}
