fn one() -> u8 {
    graded::perform!(graded::pure(1))
}

fn main() {}
