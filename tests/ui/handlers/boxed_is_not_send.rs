use graded::effects::{self, from_fn};
use graded::prelude::*;
use std::rc::Rc;

#[effect]
trait Dice {
    fn roll() -> u8;
}

fn main() {
    let face = Rc::new(6);
    let dice = effects::BoxHandler::<Dice>::new(from_fn(move || *face));
    assert_eq!(Dice::roll().handle(Dice, dice).run(), 6);
}
