use graded::prelude::*;
use graded::set::{HCons, IsSet};

label!(Count: u8);

fn accept<S: IsSet>() {}

fn main() {
    accept::<HCons<Get<Count>, Effects![Get<Count>]>>();
}
