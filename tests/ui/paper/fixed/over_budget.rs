use graded::instances::counter::tick;
use graded::prelude::*;

fn main() {
    do_! { tick(()); tick(()) }.within::<graded::typenum::U2>();
}
