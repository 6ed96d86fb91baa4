use graded::prelude::*;

label!(Limit: u64);

#[effectful(Ask<Limit>)]
async fn work() {}

async fn caller() {
    work().provide(Limit, 1).await;
}

fn main() {}
