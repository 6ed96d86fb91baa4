use graded::instances::counter::tick;
use graded::prelude::*;

label!(Log: String);

fn main() {
    let _work = do_! { tick(1); tell(Log, "a".into()) };
}
