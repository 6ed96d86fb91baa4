//! State loops, calls and recursion.

use crate::report::Report;
use graded::prelude::*;
use std::hint::black_box;

label!(Count: u64);

const STEPS: u64 = 20_000_000;

#[effectful(State<Count>)]
fn count_down() {
    loop {
        let n = get(Count).perform();
        if n == 0 {
            return;
        }
        put(Count, black_box(n - 1)).perform();
    }
}

#[inline(never)]
#[effectful(State<Count>)]
fn count_down_out_of_line() {
    count_down().perform();
}

fn count_down_by_hand(count: &mut u64) {
    while *count != 0 {
        *count = black_box(*count - 1);
    }
}

#[inline(never)]
fn count_down_by_hand_out_of_line(count: &mut u64) {
    count_down_by_hand(count);
}

fn decrement() -> impl Eff<Effects![State<Count>], u64> {
    do_! {
        n <- get(Count);
        put(Count, black_box(n - 1));
        get(Count)
    }
}

#[effectful(State<Count>)]
fn add(n: u64) {
    modify(Count, |count| *count += n).perform();
}

#[inline(never)]
#[effectful(State<Count>)]
fn add_out_of_line(n: u64) {
    add(n).perform();
}

#[inline(never)]
fn add_by_hand_out_of_line(count: &mut u64, n: u64) {
    *count += n;
}

#[effectful(State<Count>)]
fn leaves(depth: u64) -> u64 {
    if depth < 2 {
        modify(Count, |count| *count += 1).perform();
        return 1;
    }
    leaves(depth - 1).perform() + leaves(depth - 2).perform()
}

fn leaves_by_hand(count: &mut u64, depth: u64) -> u64 {
    if depth < 2 {
        *count += 1;
        return 1;
    }
    leaves_by_hand(count, depth - 1) + leaves_by_hand(count, depth - 2)
}

#[effectful(State<Count>)]
fn checked_leaves(depth: u64) -> Option<u64> {
    if depth < 2 {
        modify(Count, |count| *count += 1).perform();
        return Some(1);
    }
    checked_leaves(depth - 1).perform()?.checked_add(checked_leaves(depth - 2).perform()?)
}

fn checked_leaves_by_hand(count: &mut u64, depth: u64) -> Option<u64> {
    if depth < 2 {
        *count += 1;
        return Some(1);
    }
    checked_leaves_by_hand(count, depth - 1)?.checked_add(checked_leaves_by_hand(count, depth - 2)?)
}

/// Runs `job` on a counter that starts at `start`, and returns the counter.
fn by_hand(start: u64, job: impl FnOnce(&mut u64)) -> u64 {
    let mut count = black_box(start);
    job(&mut count);
    count
}

fn with_count<A>(start: u64, job: impl Eff<Effects![State<Count>], A>) -> u64 {
    job.with_state(Count, black_box(start)).run().1
}

pub fn run(report: &Report) {
    let hand = "hand-written";
    report.compare(
        ["state loop", hand],
        STEPS,
        || with_count(STEPS, count_down()),
        || by_hand(STEPS, count_down_by_hand),
    );
    report.compare(
        ["state loop, out of line", hand],
        STEPS,
        || with_count(STEPS, count_down_out_of_line()),
        || by_hand(STEPS, count_down_by_hand_out_of_line),
    );
    report.compare(
        ["state loop through `do_!`", hand],
        STEPS,
        || with_count(STEPS, eff! { while decrement().perform() != 0 {} }),
        || by_hand(STEPS, count_down_by_hand),
    );
    report.compare(
        ["effectful call", hand],
        STEPS,
        || with_count(0, eff! { for n in 0..STEPS { add(black_box(n)).perform() } }),
        || by_hand(0, |count| (0..STEPS).for_each(|n| *count += black_box(n))),
    );
    report.compare(
        ["effectful call, out of line", hand],
        STEPS,
        || with_count(0, eff! { for n in 0..STEPS { add_out_of_line(black_box(n)).perform() } }),
        || by_hand(0, |count| (0..STEPS).for_each(|n| add_by_hand_out_of_line(count, black_box(n)))),
    );
    // `leaves(32)` makes this many calls.
    report.compare(
        ["recursion with state", hand],
        7_049_155,
        || with_count(0, leaves(black_box(32))),
        || by_hand(0, |count| _ = black_box(leaves_by_hand(count, black_box(32)))),
    );
    report.compare(
        ["recursion with state and `?`", hand],
        7_049_155,
        || with_count(0, checked_leaves(black_box(32))),
        || by_hand(0, |count| _ = black_box(checked_leaves_by_hand(count, black_box(32)))),
    );
}
