use graded::instances::protocol::step;
use graded::prelude::*;

enum Closed {}
enum Open {}

fn main() {
    let _ = step::<Closed, Open, _>(pure("open")).complete::<Closed, Closed>();
}
