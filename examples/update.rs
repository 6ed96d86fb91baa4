//! Section 4.1 of the paper: a cell whose type is that of the last write.

use graded::do_;
use graded::instances::update::{Update, Written, put};

fn number_then_text() -> Update<Written<String>, ()> {
    do_! { put(42); put("hello".to_string()) }
}

fn main() {
    let ((), Written(text)) = number_then_text().run();
    println!("the cell holds {text:?}");
}
