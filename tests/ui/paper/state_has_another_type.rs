use graded::instances::typestate::{modify, put};
use graded::{Computation, do_};

fn main() {
    let work = do_! { put("text"); modify(|n: u8| n + 1) };
    work.starting_from(()).run();
}
