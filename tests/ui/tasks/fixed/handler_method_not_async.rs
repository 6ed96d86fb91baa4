use graded::prelude::*;

#[effect]
trait Prices {
    async fn of(item: &str) -> u32;
}

#[handler]
impl PricesHandler for () {
    async fn of(&mut self, _: &str) -> u32 {
        1
    }
}

fn main() {}
