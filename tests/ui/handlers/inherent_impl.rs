use graded::prelude::*;

struct Plain;

#[handler]
impl Plain {}

fn main() {}
