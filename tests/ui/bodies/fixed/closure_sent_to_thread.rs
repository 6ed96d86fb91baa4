use graded::prelude::*;

label!(Port: u16);

#[effectful(Ask<Port>)]
fn port() -> u16 {
    let port = ask(Port).perform();
    std::thread::scope(|scope| scope.spawn(|| port).join().unwrap())
}

fn main() {}
