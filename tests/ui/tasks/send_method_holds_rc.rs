use graded::prelude::*;

#[effectful(send)]
async fn work() {
    let held = std::rc::Rc::new(1);
    async {}.await;
    drop(held);
}

fn main() {}
