use graded::prelude::*;

struct Module {
    assign: graded::BoxFn<'static, u64, Effects![graded::category::Mut], ()>,
}

#[effectful(graded::category::Ld)]
fn call(module: &Module) {
    module.assign.call(1).perform();
}

fn main() {}
