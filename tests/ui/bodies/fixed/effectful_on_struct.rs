struct Plain;

fn main() {}
