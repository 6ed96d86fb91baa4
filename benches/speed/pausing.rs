//! One-shot continuations.

use crate::peer;
use crate::programs::common::{Tree, operator, tree};
use crate::programs::one_shot;
use crate::report::Report;
use crate::suite::compare;
use corosensei::{Coroutine, Yielder};
use graded::control::{Generator, Yield};
use graded::prelude::*;
use std::hint::black_box;

/// Yields `1..=count` from under `depth` frames.
#[inline(never)]
#[effectful(Yield<u64>)]
fn produce(depth: u32, count: u64) {
    if depth > 1 {
        produce(depth - 1, count).perform();
        black_box(depth);
    } else {
        for value in 0..count {
            Yield::value(value + 1).perform();
        }
    }
}

fn pauses(depth: u32, count: u64) -> u64 {
    Generator::new(produce(black_box(depth), count)).map(black_box).sum()
}

/// An iterator with a stack of its own.
fn generator(height: u64) -> u64 {
    let tree = tree(height);
    let (mut next, mut above) = (tree.as_deref(), Vec::<&Tree>::new());
    let values = std::iter::from_fn(|| {
        while let Some(node) = next {
            above.push(node);
            next = node.left.as_deref();
        }
        let node = above.pop()?;
        next = node.right.as_deref();
        Some(node.value)
    });
    values.sum()
}

fn on_bare_corosensei(height: u64) -> u64 {
    fn walk(tree: Option<&Tree>, yielder: &Yielder<(), u64>) {
        if let Some(node) = tree {
            walk(node.left.as_deref(), yielder);
            yielder.suspend(node.value);
            walk(node.right.as_deref(), yielder);
        }
    }
    let mut walker = Coroutine::new(move |yielder, ()| walk(tree(height).as_deref(), yielder));
    std::iter::from_fn(|| walker.resume(()).as_yield()).sum()
}

fn resume_nontail(n: u64) -> u64 {
    fn apply(x: u64, initial: u64) -> u64 {
        if x == 0 { initial } else { operator(x, apply(black_box(x - 1), initial)) }
    }
    (0..1000).fold(0, |initial, _| apply(n, initial))
}

pub fn run(report: &Report) {
    const COUNT: u64 = 1_000_000;
    report.compare(
        ["pause and resume at depth 1,000", "at depth 1"],
        COUNT,
        || pauses(1000, COUNT),
        || pauses(1, COUNT),
    );
    report.compare(["pause and resume", "a corophage operation"], COUNT, || pauses(1, COUNT), || peer::iterator(COUNT));
    compare(report, ["generator", "hand-written"], 21, one_shot::generator, generator);
    compare(report, ["generator", "bare corosensei"], 21, one_shot::generator, on_bare_corosensei);
    compare(report, ["resume_nontail", "hand-written"], 2_000, one_shot::resume_nontail, resume_nontail);
}
