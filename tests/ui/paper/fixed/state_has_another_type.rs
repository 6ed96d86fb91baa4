use graded::instances::typestate::{modify, put};
use graded::{Computation, do_};

fn main() {
    let work = do_! { put(1_u8); modify(|n: u8| n + 1) };
    work.starting_from(()).run();
}
