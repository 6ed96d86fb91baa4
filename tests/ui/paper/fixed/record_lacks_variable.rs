use graded::prelude::*;
use graded::record::RunWith;

label!(Count: u64);
label!(Limit: u64);

fn main() {
    ask(Limit).then(get(Count)).run_with(graded::record![Count = 0, Limit = 1]);
}
