use graded::effects::BoxHandler;
use graded::prelude::*;

label!(Face: u8);

#[effect]
trait Dice {
    fn roll() -> u8;
}

struct Loaded;

#[handler(Ask<Face>)]
impl DiceHandler for Loaded {
    fn roll(&mut self) -> u8 {
        ask(Face).perform()
    }
}

fn main() {
    let dice = BoxHandler::<Dice>::new(Loaded);
    assert_eq!(Dice::roll().handle(Dice, dice).provide(Face, 6).run(), 6);
}
