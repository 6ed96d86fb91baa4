use graded::control::Yield;
use graded::task::stream;

fn main() {
    let _ = stream::<u8, _>(Yield::value(1_u8));
}
