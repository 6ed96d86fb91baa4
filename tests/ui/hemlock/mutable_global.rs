use graded::message::Global;

static HITS: Global<std::sync::Mutex<u8>> = Global::new(std::sync::Mutex::new(0));

fn main() {}
