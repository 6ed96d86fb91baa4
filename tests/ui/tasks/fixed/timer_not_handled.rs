use graded::task::Timer;
use std::time::Duration;

#[tokio::main]
async fn main() {
    Timer::sleep(Duration::ZERO).handle(Timer, graded::task::VirtualTime::new()).await;
}
