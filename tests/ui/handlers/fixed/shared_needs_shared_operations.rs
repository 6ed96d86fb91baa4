use graded::effects::Shared;
use graded::prelude::*;

#[effect]
trait Dice {
    fn roll(&self) -> u8;
}

struct Loaded;

#[handler]
impl DiceHandler for Loaded {
    fn roll(&self) -> u8 {
        6
    }
}

fn main() {
    assert_eq!(Dice::roll().handle(Dice, Shared(&Loaded)).run(), 6);
}
