use graded::prelude::*;

label!(Failure: std::num::ParseIntError);

fn main() {
    let parsed = eff!(Raise<Failure>, { "1".parse::<u8>()? });
    assert_eq!(parsed.catch(Failure).run(), Ok(1));
}
