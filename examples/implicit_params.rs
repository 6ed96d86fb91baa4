//! Section 8 of the paper: implicit parameters that are bound lexically or dynamically.

use graded::instances::implicit::{Product, Products, merge};
use graded::monad::comonad::{Extend, GradedComonad, Zip};
use graded::prelude::*;
use graded::{Fields, record};

label!(X: i32);
label!(Y: i32);

#[effectful(Ask<X>, Ask<Y>)]
fn sum3(z: i32) -> i32 {
    ask(X).perform() + ask(Y).perform() + z
}

fn main() {
    println!("sum3 = {}", sum3(1).provide(X, 0).provide(Y, 100).run());

    // `X` is bound here, so the caller's `X` is ignored. `Y` is still the caller's.
    let sum2 = merge::<Effects![Ask<X>], _>(sum3).provide(X, 42).run();
    println!("sum2 = {}", sum2.call(1).provide(X, 0).provide(Y, 100).run());

    // The same with the product comonad: zip the two sites' contexts, then consume them.
    let merged =
        Products::zip(Product { value: (), context: record![X = 42] }, Product { value: 1, context: record![Y = 100] });
    let body = |input: Product<Fields![X, Y], ((), i32)>| input.context.get(X) + input.context.get(Y) + input.value.1;
    println!("comonad = {}", Products::extract(<Products as Extend<Fields![], _>>::extend(merged, body)));
}
