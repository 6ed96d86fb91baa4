//! The programs whose handlers resume at once, or abort. `black_box` keeps their loops from being folded away.

use super::common::{Dollars, List, descending};
use graded::prelude::*;
use std::hint::black_box;

label!(Counter: u64);
label!(Done: u64);
label!(Stop: ());

pub fn countdown(n: u64) -> u64 {
    #[effectful(State<Counter>)]
    fn count() -> u64 {
        loop {
            match get(Counter).perform() {
                0 => break 0,
                left => put(Counter, black_box(left - 1)).perform(),
            }
        }
    }
    count().with_state(Counter, n).run().0
}

pub fn fibonacci_recursive(n: u64) -> u64 {
    #[effectful]
    fn fibonacci(n: u64) -> u64 {
        if n < 2 { 1 } else { fibonacci(n - 1).perform() + fibonacci(n - 2).perform() }
    }
    fibonacci(n).run()
}

pub fn product_early(n: u64) -> u64 {
    #[effectful(Raise<Done>)]
    fn product(list: &List) -> u64 {
        match list {
            None => 1,
            Some(node) if node.value == 0 => raise(Done, 0).perform(),
            Some(node) => node.value.wrapping_mul(black_box(product(&node.next).perform())),
        }
    }
    let list = descending();
    (0..n).map(|_| product(black_box(&list)).catch(Done).run().unwrap_or_else(|early| early)).sum()
}

#[effect]
trait Emit {
    fn emit(value: u64);
}

struct Sum(u64);

#[handler]
impl EmitHandler for Sum {
    fn emit(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(black_box(value));
    }
}

pub fn iterator(n: u64) -> u64 {
    #[effectful(Emit)]
    fn range(end: u64) {
        for value in 0..end {
            Emit::emit(value + 1).perform();
        }
    }
    range(n).handle_with(Emit, Sum(0), |sum, ()| sum.0).run()
}

#[effect]
trait Read {
    fn read() -> u8;
}

#[handler(Raise<Stop>)]
impl ReadHandler for Dollars {
    fn read(&mut self) -> u8 {
        match self.next() {
            Some(byte) => byte,
            None => raise(Stop, ()).perform(),
        }
    }
}

pub fn parsing_dollars(n: u64) -> u64 {
    #[effectful(Read, Emit, Raise<Stop>)]
    fn parse() {
        let mut dollars = 0;
        loop {
            match Read::read().perform() {
                b'$' => dollars += 1,
                b'\n' => Emit::emit(std::mem::take(&mut dollars)).perform(),
                _ => raise(Stop, ()).perform(),
            }
        }
    }
    parse().handle(Read, Dollars::new(n)).catch(Stop).handle_with(Emit, Sum(0), |sum, _| sum.0).run()
}

#[effect]
trait Prime {
    fn is_prime(candidate: u64) -> bool;
}

struct Anything;

#[handler]
impl PrimeHandler for Anything {
    fn is_prime(&mut self, _: u64) -> bool {
        true
    }
}

struct NoMultipleOf(u64);

#[handler(Prime)]
impl PrimeHandler for NoMultipleOf {
    fn is_prime(&mut self, candidate: u64) -> bool {
        !candidate.is_multiple_of(self.0) && Prime::is_prime(candidate).perform()
    }
}

pub fn handler_sieve(n: u64) -> u64 {
    #[effectful(Prime)]
    fn primes(start: u64, end: u64, sum: u64) -> u64 {
        for candidate in start..end {
            if Prime::is_prime(candidate).perform() {
                return primes(candidate + 1, end, sum + candidate).handle(Prime, NoMultipleOf(candidate)).perform();
            }
        }
        sum
    }
    primes(2, n, 0).handle(Prime, Anything).run()
}
