use graded::prelude::*;

#[effect]
trait Load {}

#[effect]
trait Save {}

#[handler]
impl LoadHandler for () {}

fn main() {
    pure(()).handle((Load, Save), ()).run();
}
