use graded::prelude::*;

#[derive(graded::Keyed)]
struct User;

#[effect]
trait Repo<T: graded::Keyed> {
    fn save(item: T);
}

fn main() {
    let _work = Repo::save(User);
}
