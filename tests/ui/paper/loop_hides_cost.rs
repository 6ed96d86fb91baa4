use graded::instances::counter::tick;
use graded::prelude::*;

fn main() {
    let _ = do_! { for n in 0..2 { tick(n); } tick(()) };
}
