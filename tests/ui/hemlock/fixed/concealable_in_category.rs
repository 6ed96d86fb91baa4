graded::category!(Network: graded::category::Os);

fn main() {}
