use graded::prelude::*;
use std::time::Duration;

label!(Port: u16);

#[effectful(Ask<Port>)]
async fn connect() -> u16 {
    ask(Port).perform()
}

#[effectful(Ask<Port>)]
async fn in_time() -> bool {
    tokio::time::timeout(Duration::ZERO, connect()).await.is_ok()
}

#[tokio::main]
async fn main() {
    assert!(in_time().provide(Port, 80).await);
}
