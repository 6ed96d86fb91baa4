//! Section 4 of the paper: several accumulators, a polymorphic caller, and subeffecting.

use graded::effects::Monoid;
use graded::prelude::*;
use graded::record;
use graded::record::RunWith;

label!(X: i32);
label!(Y: String);
label!(Z: i32);
label!(Peak: Highest);

/// A monoid of one's own.
struct Highest(i32);

impl Monoid for Highest {
    fn empty() -> Self {
        Self(i32::MIN)
    }

    fn combine(&mut self, later: Self) {
        self.0 = self.0.max(later.0);
    }
}

fn test_prime(n: i32) -> impl Eff<Effects![Tell<X>, Tell<Y>], ()> {
    do_! { tell(X, 42); tell(Y, "hello".into()); tell(X, n) }
}

#[effectful(..F, Tell<Y>)]
fn test2<F>(f: impl Fn(i32) -> impl Eff<F, ()>) {
    f(3).perform();
    tell(Y, " world.".into()).perform();
}

fn main() {
    let test3 = test2(test_prime).sub::<Effects![Tell<X>, Tell<Y>, Tell<Z>]>();
    let ((), written) = test3.run_with(record![]);
    println!("x = {}, y = {:?}, z = {}", written.get(X), written.get(Y), written.get(Z));

    let ((), Highest(peak)) = do_! { tell(Peak, Highest(7)); tell(Peak, Highest(2)) }.listen(Peak).run();
    println!("peak = {peak}");
}
