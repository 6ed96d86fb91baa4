use graded::Keyed;
use graded::effects::from_fn;
use graded::prelude::*;

#[effect]
trait Repo<T: Keyed> {
    fn latest() -> T;
}

fn main() {
    Repo::<u8>::latest().handle(Repo::<char>, from_fn(|| 'a')).run();
}
