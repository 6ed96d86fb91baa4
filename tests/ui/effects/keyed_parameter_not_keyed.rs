use graded::Keyed;
use graded::prelude::*;

#[derive(Keyed)]
struct Page<T>(Vec<T>);

fn needs_key<T: Keyed>() {}

struct User;

fn main() {
    needs_key::<Page<User>>();
}
