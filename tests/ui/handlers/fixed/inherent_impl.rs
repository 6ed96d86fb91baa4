struct Plain;

impl Plain {}

fn main() {}
