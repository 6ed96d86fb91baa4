use graded::prelude::*;
use graded::task::{Spawn, spawn};

label!(Name: std::rc::Rc<str>);

#[effectful(Spawn, Ask<Name>)]
async fn parent() {
    spawn(asks(Name, |name| name.len())).perform();
}

fn main() {
    _ = parent();
}
