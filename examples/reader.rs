//! Section 5 of the paper: several parameters, supplied by one record.

use graded::prelude::*;
use graded::record;
use graded::record::RunWith;

label!(X: i32);
label!(Xs: Vec<i32>);
label!(Z: ());

fn foo() -> impl Eff<Effects![Ask<X>, Ask<Xs>], Vec<i32>> {
    do_! {
        x <- ask(X);
        xs <- ask(Xs);
        again <- ask(X);
        pure([vec![x, again], xs].concat())
    }
}

fn bar() -> impl Eff<Effects![Ask<X>, Ask<Xs>, Ask<Z>], Vec<i32>> {
    foo().sub()
}

fn main() {
    println!("foo = {:?}", foo().run_with(record![X = 1, Xs = vec![2, 3]]).0);
    println!("bar = {:?}", bar().run_with(record![Z = (), Xs = vec![2, 3], X = 1]).0);
}
