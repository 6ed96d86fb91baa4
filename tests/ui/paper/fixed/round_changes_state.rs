use graded::instances::grade::WithGrade;
use graded::instances::protocol::{Move, Moves};
use graded::prelude::*;

enum Open {}

fn main() {
    let open = |_| WithGrade::<_, Move<Open, Open>, _>::new(Moves(()), pure(()));
    let _all = graded::instances::loops::for_each(0..2, open);
}
