#[derive(graded::message::Immutable)]
struct Order {
    count: u8,
}

fn main() {}
