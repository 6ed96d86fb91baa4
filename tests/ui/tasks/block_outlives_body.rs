use graded::prelude::*;

label!(Port: u16);

#[effectful(Ask<Port>)]
async fn connect() -> u16 {
    tokio::spawn(async move { ask(Port).perform() }).await.unwrap()
}

#[tokio::main]
async fn main() {
    assert_eq!(connect().provide(Port, 80).await, 80);
}
