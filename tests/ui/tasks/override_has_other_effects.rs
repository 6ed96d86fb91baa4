use graded::prelude::*;

label!(Port: u16);
label!(Retries: u8);

trait Job {
    #[effectful(Ask<Port>, Ask<Retries>)]
    async fn run() {}
}

impl Job for () {
    #[effectful(Ask<Port>)]
    async fn run() {}
}

fn main() {
    _ = <()>::run();
}
