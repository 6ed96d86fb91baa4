use graded::instances::grade::WithGrade;
use graded::instances::protocol::{Move, Moves};
use graded::prelude::*;

enum Shut {}
enum Open {}
label!(Stuck: ());

fn main() {
    let _open = WithGrade::<_, Move<Shut, Open>, _>::new(Moves(()), raise(Stuck, ())).catch(Stuck);
}
