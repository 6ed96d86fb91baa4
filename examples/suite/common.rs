//! The data and arithmetic that the suite prescribes. The benchmarks' hand-written versions use them too.

use std::rc::Rc;

/// A complete binary tree whose two halves are one allocation.
pub struct Tree {
    pub value: u64,
    pub left: Option<Rc<Tree>>,
    pub right: Option<Rc<Tree>>,
}

pub fn tree(height: u64) -> Option<Rc<Tree>> {
    (1..=height).fold(None, |below, value| Some(Rc::new(Tree { value, left: below.clone(), right: below })))
}

/// A list whose tails are shared.
pub struct Node {
    pub value: u64,
    pub next: List,
}

pub type List = Option<Rc<Node>>;

pub fn cons(value: u64, next: List) -> List {
    Some(Rc::new(Node { value, next }))
}

/// The numbers from 999 down to 0.
pub fn descending() -> List {
    (0..1000).fold(None, |list, value| cons(value, list))
}

pub fn operator(x: u64, y: u64) -> u64 {
    (x + 37).abs_diff(503 * y) % 1009
}

/// Whether a queen in `row` is safe from those in the columns before it, the nearest first.
pub fn is_safe(row: u64, placed: &List) -> bool {
    let queens = std::iter::successors(placed.as_deref(), |queen| queen.next.as_deref());
    queens.zip(1..).all(|(queen, distance)| queen.value != row && queen.value.abs_diff(row) != distance)
}

pub const MODULUS: u64 = 1_000_000_007;

pub fn hash_triple(a: u64, b: u64, c: u64) -> u64 {
    (53 * a + 2809 * b + 148_877 * c) % MODULUS
}

/// A file of `lines` lines, in which line `i` has `i` dollars.
pub struct Dollars {
    lines: u64,
    line: u64,
    left: u64,
}

impl Dollars {
    pub fn new(lines: u64) -> Self {
        Self { lines, line: 0, left: 0 }
    }
}

impl Iterator for Dollars {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        if self.line > self.lines {
            return None;
        }
        let byte = if self.left == 0 {
            self.line += 1;
            self.left = self.line;
            b'\n'
        } else {
            self.left -= 1;
            b'$'
        };
        Some(std::hint::black_box(byte))
    }
}
