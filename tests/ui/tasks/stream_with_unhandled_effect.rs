use graded::control::Yield;
use graded::prelude::*;

label!(Port: u16);

fn main() {
    let work = ask(Port).bind(Yield::value);
    let _items = graded::task::stream::<u16, _>(work);
}
