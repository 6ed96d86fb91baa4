#[graded::effectful]
fn hide() {
    graded::conceal!([graded::category::Hlt], graded::pure(()).perform());
}

fn main() {}
