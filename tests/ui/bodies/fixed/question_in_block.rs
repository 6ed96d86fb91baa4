use graded::prelude::*;

label!(Failure: std::num::ParseIntError);

#[effectful(Raise<Failure>?)]
fn parsed(text: &str) -> u8 {
    eff!(Raise<Failure>?, { text.parse::<u8>()? + 1 }).perform()
}

fn main() {
    assert_eq!(parsed("1").catch(Failure).run(), Ok(2));
}
