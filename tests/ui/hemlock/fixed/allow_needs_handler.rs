use graded::category::Allow;
use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = pure(()).allow::<Effects![graded::category::Mut]>();
}
