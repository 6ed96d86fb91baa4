//! The suite's programs on corophage, where it can express them.

use crate::programs::common::{Dollars, List, descending};
use corophage::prelude::*;
use std::hint::black_box;

#[effect(u64)]
struct Get;

#[effect(())]
struct Put(u64);

#[effect(Never)]
struct Stop;

#[effect(())]
struct Emit(u64);

#[effect(u8)]
struct Read;

pub fn countdown(mut n: u64) -> u64 {
    #[effectful(Get, Put)]
    fn count() -> u64 {
        loop {
            match yield_!(Get) {
                0 => break 0,
                left => yield_!(Put(black_box(left - 1))),
            }
        }
    }
    let put = |state: &mut u64, Put(value)| {
        *state = value;
        Control::resume(())
    };
    count()
        .with_state(&mut n)
        .handle(|state: &mut u64, Get| Control::resume(*state))
        .handle(put)
        .run_sync()
        .unwrap_or(u64::MAX)
}

pub fn fibonacci_recursive(n: u64) -> u64 {
    #[effectful(boxed)]
    fn fibonacci(n: u64) -> u64 {
        if n < 2 { 1 } else { invoke!(fibonacci(n - 1)) + invoke!(fibonacci(n - 2)) }
    }
    fibonacci(n).run_sync().unwrap_or(0)
}

pub fn product_early(n: u64) -> u64 {
    #[effectful(Stop, boxed)]
    fn product(list: &List) -> u64 {
        match list {
            None => 1,
            Some(node) if node.value == 0 => match yield_!(Stop) {},
            Some(node) => node.value.wrapping_mul(black_box(invoke!(product(&node.next)))),
        }
    }
    let list = descending();
    (0..n).map(|_| product(black_box(&list)).handle(|Stop| Control::cancel()).run_sync().unwrap_or(0)).sum()
}

fn add(sum: &mut u64, Emit(value): Emit) -> Control<()> {
    *sum = sum.wrapping_add(black_box(value));
    Control::resume(())
}

/// It makes `n` operations.
pub fn iterator(n: u64) -> u64 {
    #[effectful(Emit)]
    fn range(end: u64) {
        for value in 0..end {
            yield_!(Emit(value + 1));
        }
    }
    let mut sum = 0;
    _ = range(n).with_state(&mut sum).handle(add).run_sync();
    sum
}

pub fn parsing_dollars(n: u64) -> u64 {
    #[effectful(Read, Emit, Stop)]
    fn parse() {
        let mut dollars = 0;
        loop {
            match yield_!(Read) {
                b'$' => dollars += 1,
                b'\n' => yield_!(Emit(std::mem::take(&mut dollars))),
                _ => match yield_!(Stop) {},
            }
        }
    }
    let (mut file, mut sum) = (Dollars::new(n), 0);
    let reading = parse().handle(|Read| file.next().map_or_else(Control::cancel, Control::resume));
    _ = reading.handle(|emit: Emit| add(&mut sum, emit)).handle(|Stop| Control::cancel()).run_sync();
    sum
}
