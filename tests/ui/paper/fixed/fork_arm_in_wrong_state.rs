use graded::instances::grade::{Fork, WithGrade};
use graded::instances::protocol::{Move, Moves};
use graded::prelude::*;

enum Shut {}
enum Open {}

fn main() {
    let open = Fork::<_, Move<Shut, Open>, Move<Shut, Shut>, _>::new(Moves(()), pure(Ok::<(), ()>(())));
    let shut = |()| WithGrade::<_, Move<Open, Shut>, _>::new(Moves(()), pure(()));
    let _visit = open.either(shut, pure);
}
