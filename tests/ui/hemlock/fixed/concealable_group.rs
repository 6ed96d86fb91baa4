use graded::category;

category!(concealable Quiet = [category::Hlt, category::Alloc]);

fn main() {}
