use graded::effects::from_fn;
use graded::prelude::*;

#[effect]
trait Dice {
    fn roll() -> u8;
}

fn main() {
    Dice::roll().handle(Dice, from_fn(|| 6)).run();
}
