use graded::prelude::*;

fn main() {
    let escaped = {
        label!(Local: u8);
        ask(Local)
    };
    escaped.run();
}
