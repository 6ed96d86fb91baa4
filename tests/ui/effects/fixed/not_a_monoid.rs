use graded::prelude::*;

label!(Flag: u8);

fn main() {
    let _ = tell(Flag, Default::default());
}
