use graded::prelude::*;

label!(Port: u16);

#[effectful(Ask<Port>)]
fn port() -> u16 {
    std::thread::scope(|scope| scope.spawn(|| ask(Port).perform()).join().unwrap())
}

fn main() {}
