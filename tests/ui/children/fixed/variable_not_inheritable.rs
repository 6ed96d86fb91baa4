use graded::prelude::*;
use graded::task::{AsyncEff, Spawn, spawn};

#[effectful(Spawn, ..E)]
async fn in_child<E: graded::Inheritable>(work: impl AsyncEff<E, ()> + Send + 'static) {
    spawn(work).perform();
}

fn main() {
    _ = in_child(pure(()));
}
