use graded::instances::protocol::step;
use graded::prelude::*;

enum Closed {}
enum Open {}

fn main() {
    let _ = do_! { if true { step::<Open, Closed, _>(pure(())) } };
}
