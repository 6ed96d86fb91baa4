use graded::instances::typestate::put;
use graded::prelude::*;

label!(Stuck: ());

fn main() {
    let work = do_! { raise(Stuck, ()); put::<u8, _>("two") };
    let _ = work.catch(Stuck);
}
