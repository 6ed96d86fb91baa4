use graded::category;

category!(concealable Quiet = [category::Hlt, category::Os]);

fn main() {}
