use graded::instances::counter::tick;
use graded::prelude::*;

fn main() {
    let _ = do_! { graded::instances::counter::map(graded::vector![0, 1], tick); tick(()) };
}
