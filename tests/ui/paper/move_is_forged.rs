use graded::instances::grade::WithGrade;
use graded::instances::protocol::{Move, Moves};
use graded::prelude::*;

mod door {
    pub struct Key(());
    pub enum Shut {}
    pub enum Open {}
}

fn main() {
    let _claim = WithGrade::<_, Move<door::Shut, door::Open>, _>::new(Moves(door::Key(())), pure(()));
}
