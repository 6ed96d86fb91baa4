use graded::instances::cost::{Cost, tick};
use graded::prelude::*;

fn main() {
    let items = graded::instances::loops::Bounded::<graded::typenum::U2, _>::first([1, 2]);
    let work = do_! { for n in items { _ <- tick(n); } };
    work.release::<graded::typenum::U2>(Cost(())).run();
}
