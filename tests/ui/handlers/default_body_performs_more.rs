use graded::prelude::*;

label!(Face: u8);

#[effect]
trait Dice {
    fn roll() -> u8;
    fn twice() -> u8 {
        Dice::roll().perform() + ask(Face).perform()
    }
}

fn main() {}
