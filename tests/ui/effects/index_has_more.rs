use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

fn main() {
    assert_effects!(get(Count).then(ask(Limit)), [Get<Count>]);
}
