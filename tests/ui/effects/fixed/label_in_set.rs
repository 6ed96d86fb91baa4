use graded::prelude::*;

label!(Count: u64);

fn main() {
    assert_effects!(get(Count), [Get<Count>]);
}
