use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);
label!(Log: String);

fn main() {
    let _ = graded::parallel::par(get(Count), tell(Log, String::new()));
}
