graded::category!(conceal Network: graded::category::Os);

fn main() {}
