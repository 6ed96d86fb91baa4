use graded::effects::Reads;
use graded::prelude::*;

label!(Count: u8);

fn main() {
    let _reads: Option<Reads<Effects![State<Count>]>> = None;
}
