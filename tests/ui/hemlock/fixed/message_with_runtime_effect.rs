use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = graded::message::Routine::new(|()| graded::os::Random::next_u64().boxed());
}
