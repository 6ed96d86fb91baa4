use graded::prelude::*;

#[effect]
trait Dice {
    fn roll() -> u8;
    fn twice() -> u8 {
        Dice::roll().perform() + Dice::roll().perform()
    }
}

fn main() {}
