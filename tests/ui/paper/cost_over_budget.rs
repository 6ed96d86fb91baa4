use graded::instances::cost::tick;
use graded::prelude::*;

label!(Log: String);

fn main() {
    let work = do_! { tick(1); tell(Log, "a".into()); tick(2); tick(3) };
    work.within::<graded::typenum::U2>().listen(Log).run();
}
