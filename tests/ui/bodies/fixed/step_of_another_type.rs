use graded::prelude::*;

label!(Port: u16);

#[effectful(Ask<Port>)]
fn address() -> String {
    let port: u16 = ask(Port).perform();
    format!("localhost:{port}")
}

fn main() {
    assert_eq!(address().provide(Port, 80).run(), "localhost:80");
}
