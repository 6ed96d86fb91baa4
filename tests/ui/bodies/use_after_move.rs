use graded::prelude::*;

label!(Log: String);

#[effectful(Tell<Log>)]
fn twice(text: String) {
    tell(Log, text).perform();
    tell(Log, text).perform();
}

fn main() {}
