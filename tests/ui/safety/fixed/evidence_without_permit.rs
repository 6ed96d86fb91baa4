use graded::__private::{declare, permit};
use graded::prelude::*;

fn main() {
    declare::<(), _, _>(unsafe { permit() }, |_| Ok(())).run();
}
