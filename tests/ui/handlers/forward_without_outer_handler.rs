use graded::prelude::*;

#[effect]
trait Dice {
    fn roll() -> u8;
}

struct Spy;

#[handler(forward)]
impl DiceHandler for Spy {}

fn main() {
    assert_eq!(Dice::roll().handle(Dice, Spy).run(), 6);
}
