use graded::message::Global;

static HITS: Global<u8> = Global::new(0);

fn main() {}
