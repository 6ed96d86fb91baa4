use graded::__private::{declare, permit};
use graded::prelude::*;

fn main() {
    declare::<(), _, _>(permit(), |_| Ok(())).run();
}
