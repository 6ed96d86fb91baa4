use graded::instances::protocol::step;
use graded::prelude::*;

enum Closed {}
enum Open {}

fn main() {
    let _ = do_! {
        step::<Open, Closed, _>(pure("close"));
        step::<Open, Open, _>(pure("read"))
    };
}
