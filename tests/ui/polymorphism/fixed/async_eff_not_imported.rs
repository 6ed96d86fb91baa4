use graded::prelude::*;
use graded::task::AsyncEff;

#[effectful(..E)]
async fn run<E>(work: impl AsyncEff<E, u8>) -> u8 {
    work.perform()
}

fn main() {
    assert_eq!(futures::executor::block_on(run(pure(1))), 1);
}
