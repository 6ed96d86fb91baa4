use graded::prelude::*;

label!(Port: u16);

#[effectful(Ask<Port>)]
async fn port() -> u16 {
    ask(Port).perform()
}

fn main() {}
