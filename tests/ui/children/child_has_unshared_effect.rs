use graded::prelude::*;
use graded::task::{Spawn, spawn};

#[effect]
trait Db {
    async fn load(&self) -> u32;
}

#[effectful(Spawn, Db)]
async fn parent() {
    spawn(Db::load()).perform();
}

fn main() {
    _ = parent();
}
