use graded::prelude::*;

#[effect(shared)]
trait Load {
    fn load(&self);
}

#[effect]
trait Save {
    fn save(&self);
}

#[handler]
impl LoadHandler for () {
    fn load(&self) {}
}

#[handler]
impl SaveHandler for () {
    fn save(&self) {}
}

fn main() {
    Load::load().then(Save::save()).handle((Load, Save), ()).run();
}
