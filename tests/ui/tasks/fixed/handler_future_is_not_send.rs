use graded::prelude::*;

#[effect]
trait Tick {
    async fn tick();
}

#[handler]
impl TickHandler for () {
    async fn tick(&mut self) {
        let _held = std::sync::Arc::new(0);
        std::future::ready(()).await;
    }
}

fn spawn(_: impl Send) {}

fn main() {
    spawn(Tick::tick().handle(Tick, ()));
}
