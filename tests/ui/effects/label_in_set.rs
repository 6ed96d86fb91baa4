use graded::prelude::*;

label!(Count: u64);

fn main() {
    assert_effects!(get(Count), [Count]);
}
