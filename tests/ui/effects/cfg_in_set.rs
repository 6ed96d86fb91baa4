use graded::prelude::*;

label!(Count: u8);

type Counting = Effects![#[cfg(all())] State<Count>];

fn main() {}
