//! The programs that resume many times.

use super::common::{List, MODULUS, Tree, cons, hash_triple, is_safe, operator, tree};
use graded::control::search::{Search, choose, fail};
use graded::prelude::*;
use graded::search;
use std::hint::black_box;

pub fn nqueens(size: u64) -> u64 {
    fn place(size: u64, column: u64) -> impl Search<Effects![], List> {
        search! {
            if column == 0 {
                pure(None)
            } else {
                placed <- place(size, column - 1);
                row <- choose(1..size + 1);
                if is_safe(row, &placed) { pure(cons(row, placed)) } else { fail() }
            }
        }
    }
    place(size, size).fold(0, |count, _| count + 1).run()
}

pub fn triples(n: u64) -> u64 {
    fn choice(n: u64) -> impl Search<Effects![], u64> {
        search! {
            if n == 0 {
                fail()
            } else {
                heads <- choose([true, false]);
                if heads { pure(n) } else { choice(n - 1) }
            }
        }
    }
    let hashes = do_! {
        a <- choice(n);
        b <- choice(a - 1);
        c <- choice(b - 1);
        if black_box(a + b + c) == n { pure(hash_triple(a, b, c)) } else { fail() }
    };
    hashes.fold(0, |sum, hash| (sum + hash) % MODULUS).run()
}

label!(Global: u64);

pub fn tree_explore(height: u64) -> u64 {
    fn explore(tree: Option<&Tree>) -> impl Search<Effects![State<Global>], u64> {
        search! {
            match tree {
                None => get(Global),
                Some(node) => {
                    next <- choose([&node.left, &node.right]);
                    modify(Global, |state| *state = operator(*state, node.value));
                    below <- explore(next.as_deref());
                    pure(operator(node.value, below))
                }
            }
        }
    }
    let tree = tree(height);
    (0..10).fold(0, |state, _| explore(tree.as_deref()).fold(0, u64::max).with_state(Global, state).run().0)
}
