use graded::os::WithIo;
use graded::prelude::*;

fn main() {
    let _ = pure(()).with_io(());
}
