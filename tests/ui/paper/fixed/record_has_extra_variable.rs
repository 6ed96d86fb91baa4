use graded::prelude::*;
use graded::record::RunWith;

label!(Count: u64);

fn main() {
    put(Count, 1).run_with(graded::record![]);
}
