use graded::instances::counter::tick;
use graded::prelude::*;

fn main() {
    let _work = do_! { eff!(async {}); tick(()) };
}
