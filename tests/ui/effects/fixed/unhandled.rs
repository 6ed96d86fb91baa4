use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

fn main() {
    ask(Limit).bind(|limit| put(Count, limit)).with_state(Count, 0).provide(Limit, 1).run();
}
