use graded::instances::cost::{Cost, tick};
use graded::instances::loops::{Bounded, for_each};
use graded::prelude::*;
use graded::typenum::U1000;

fn main() {
    let work = for_each(Bounded::<U1000, _>::first(0..), |_| tick(()));
    work.release::<U1000>(Cost(())).run();
}
