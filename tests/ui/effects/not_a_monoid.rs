use graded::prelude::*;

label!(Flag: bool);

fn main() {
    let _ = tell(Flag, Default::default());
}
