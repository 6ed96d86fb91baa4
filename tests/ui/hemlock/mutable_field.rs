#[derive(graded::message::Immutable)]
struct Order {
    count: std::cell::Cell<u8>,
}

fn main() {}
