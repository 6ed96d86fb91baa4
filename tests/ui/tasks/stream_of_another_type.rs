use graded::control::Yield;
use graded::task::stream;

fn main() {
    let _ = stream::<char, _>(Yield::value(1_u8));
}
