use graded::prelude::*;

label!(Port: u16);

#[effectful]
async fn port() -> u16 {
    async { ask(Port).perform() }.await
}

fn main() {}
