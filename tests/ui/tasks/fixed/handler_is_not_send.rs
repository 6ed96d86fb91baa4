use graded::prelude::*;
use std::sync::Arc as Pointer;

#[effect]
trait Tick {
    async fn tick();
}

#[handler]
impl TickHandler for Pointer<u8> {
    async fn tick(&mut self) {}
}

fn spawn(_: impl Send) {}

fn main() {
    spawn(Tick::tick().handle(Tick, Pointer::new(0)));
}
