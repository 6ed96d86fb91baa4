//! The community suite, beside the same algorithms without effects, and beside corophage.

use crate::peer;
use crate::programs::common::{Dollars, List, MODULUS, Tree, cons, descending, hash_triple, is_safe, operator, tree};
use crate::programs::{direct, multi_shot};
use crate::report::Report;
use std::hint::black_box;

fn countdown(mut n: u64) -> u64 {
    while n != 0 {
        n = black_box(n - 1);
    }
    n
}

fn fibonacci(n: u64) -> u64 {
    if n < 2 { 1 } else { fibonacci(n - 1) + fibonacci(n - 2) }
}

fn product_early(n: u64) -> u64 {
    fn product(list: &List) -> Result<u64, u64> {
        match list {
            None => Ok(1),
            Some(node) if node.value == 0 => Err(0),
            Some(node) => Ok(node.value.wrapping_mul(black_box(product(&node.next)?))),
        }
    }
    let list = descending();
    (0..n).map(|_| product(black_box(&list)).unwrap_or_else(|early| early)).sum()
}

fn iterator(n: u64) -> u64 {
    (0..n).fold(0, |sum, value| sum.wrapping_add(black_box(value + 1)))
}

fn parsing_dollars(n: u64) -> u64 {
    let (mut dollars, mut sum) = (0, 0_u64);
    for byte in Dollars::new(n) {
        match byte {
            b'$' => dollars += 1,
            b'\n' => sum = sum.wrapping_add(black_box(std::mem::take(&mut dollars))),
            _ => break,
        }
    }
    sum
}

/// Trial division by every prime so far, the largest first.
fn handler_sieve(n: u64) -> u64 {
    let mut primes: Vec<u64> = Vec::new();
    for candidate in 2..n {
        if primes.iter().rev().all(|prime| !candidate.is_multiple_of(*prime)) {
            primes.push(candidate);
        }
    }
    primes.iter().sum()
}

fn nqueens(size: u64) -> u64 {
    fn place(size: u64, column: u64, placed: &List) -> u64 {
        if column == size {
            return 1;
        }
        let safe = (1..size + 1).filter(|row| is_safe(*row, placed));
        safe.map(|row| place(size, column + 1, &cons(row, placed.clone()))).sum()
    }
    place(size, 0, &None)
}

fn triples(n: u64) -> u64 {
    let choice = |n: u64| (1..n + 1).rev();
    let mut sum = 0;
    for a in choice(n) {
        for b in choice(a - 1) {
            for c in choice(b - 1) {
                if black_box(a + b + c) == n {
                    sum = (sum + hash_triple(a, b, c)) % MODULUS;
                }
            }
        }
    }
    sum
}

fn tree_explore(height: u64) -> u64 {
    fn explore(tree: Option<&Tree>, state: &mut u64, path: &mut Vec<u64>) -> u64 {
        let Some(node) = tree else { return path.iter().rfold(*state, |below, value| operator(*value, below)) };
        path.push(node.value);
        let best = [&node.left, &node.right].into_iter().fold(0, |best, next| {
            *state = operator(*state, node.value);
            best.max(explore(next.as_deref(), state, path))
        });
        path.pop();
        best
    }
    let tree = tree(height);
    (0..10).fold(0, |mut state, _| explore(tree.as_deref(), &mut state, &mut Vec::new()))
}

/// One row: both programs on the input `n`, timed for a whole run.
pub fn compare(report: &Report, [name, baseline]: [&str; 2], n: u64, ours: fn(u64) -> u64, theirs: fn(u64) -> u64) {
    report.compare(
        [&format!("{name} {n}"), baseline],
        1,
        || black_box(ours)(black_box(n)),
        || black_box(theirs)(black_box(n)),
    );
}

pub fn run(report: &Report) {
    let by_hand = |name, n, ours, theirs| compare(report, [name, "hand-written"], n, ours, theirs);
    by_hand("countdown", 50_000_000, direct::countdown, countdown);
    by_hand("fibonacci_recursive", 34, direct::fibonacci_recursive, fibonacci);
    by_hand("product_early", 5_000, direct::product_early, product_early);
    by_hand("iterator", 40_000_000, direct::iterator, iterator);
    by_hand("parsing_dollars", 5_000, direct::parsing_dollars, parsing_dollars);
    by_hand("handler_sieve", 10_000, direct::handler_sieve, handler_sieve);
    by_hand("nqueens", 10, multi_shot::nqueens, nqueens);
    by_hand("triples", 300, multi_shot::triples, triples);
    by_hand("tree_explore", 14, multi_shot::tree_explore, tree_explore);

    let beside_peer = |name, n, ours, theirs| compare(report, [name, "corophage"], n, ours, theirs);
    beside_peer("countdown", 1_000_000, direct::countdown, peer::countdown);
    beside_peer("fibonacci_recursive", 25, direct::fibonacci_recursive, peer::fibonacci_recursive);
    beside_peer("product_early", 100, direct::product_early, peer::product_early);
    beside_peer("iterator", 1_000_000, direct::iterator, peer::iterator);
    beside_peer("parsing_dollars", 1_000, direct::parsing_dollars, peer::parsing_dollars);
}
