//! Section 9.2 of the paper: a cost that rustc adds up. Lower the budget and it does not compile.

use graded::frunk::hlist;
use graded::instances::counter::{Counter, Counting, map, tick};
use graded::monad::GradedMonad;
use graded::set::{HCons, HNil};
use graded::typenum::{Sum, U0, U2, U8, U9};
use graded::{do_, pure, vector};
use std::ops::Add;

/// One step of the Collatz sequence. The dearer branch decides the cost.
fn collatz(n: u32) -> Counter<U2, u32> {
    do_! {
        if n.is_multiple_of(2) {
            tick(n / 2)
        } else {
            tripled <- tick(n * 3);
            tick(tripled + 1)
        }
    }
}

/// `map` as the paper writes it, over a list whose length is in its type. Its cost comes out of the binds.
trait Map<M> {
    type Cost;

    fn map_by_bind(self, f: fn(u32) -> Counter<M, u32>) -> Counter<Self::Cost, Self>
    where
        Self: Sized;
}

impl<M> Map<M> for HNil {
    type Cost = U0;

    fn map_by_bind(self, _: fn(u32) -> Counter<M, u32>) -> Counter<U0, Self> {
        Counting::pure(HNil)
    }
}

impl<M: Add<Sum<T::Cost, U0>>, T: Map<M, Cost: Add<U0>>> Map<M> for HCons<u32, T> {
    type Cost = Sum<M, Sum<T::Cost, U0>>;

    fn map_by_bind(self, f: fn(u32) -> Counter<M, u32>) -> Counter<Self::Cost, Self> {
        do_! {
            head <- f(self.head);
            tail <- self.tail.map_by_bind(f);
            pure(HCons { head, tail })
        }
    }
}

fn main() {
    // The library's `map` states the product, and the derived one agrees.
    let derived: Counter<U8, _> = hlist![5, 6, 7, 8].map_by_bind(collatz);
    let stated: Counter<U8, _> = map(vector![5, 6, 7, 8], collatz);
    assert_eq!((derived.within::<U8>(), stated.within::<U8>()), (hlist![16, 3, 22, 4], vector![16, 3, 22, 4]));

    let sum = do_! {
        next <- map(vector![5, 6, 7, 8], collatz);
        total <- tick(next.iter().sum::<u32>());
        pure(total)
    };
    println!("cost = {}, sum = {}", sum.cost(), sum.within::<U9>());
}
