//! How deep recursion can go, from the size of one frame.

use crate::report::Report;
use graded::prelude::*;
use std::hint::black_box;

label!(Lowest: usize);
label!(Stop: ());

const DEPTH: usize = 10_000;

#[inline(never)]
fn stack_address() -> usize {
    std::ptr::from_ref(black_box(&black_box(0_u8))).addr()
}

#[inline(never)]
fn plain(depth: usize, lowest: &mut usize) -> Result<usize, ()> {
    if depth == 0 {
        *lowest = stack_address();
        return black_box(Ok(0));
    }
    Ok(black_box(plain(depth - 1, lowest)?) + depth)
}

#[inline(never)]
#[effectful(State<Lowest>, Raise<Stop>)]
fn tracked(depth: usize) -> usize {
    if depth == 0 {
        put(Lowest, stack_address()).perform();
        return graded::combinators::from_result(Stop, black_box(Ok::<_, ()>(0))).perform();
    }
    black_box(tracked(depth - 1).perform()) + depth
}

pub fn run(report: &Report) {
    if !report.wants("recursion depth") {
        return;
    }
    let frame = |lowest: &dyn Fn(usize) -> usize| (lowest(black_box(DEPTH)) - lowest(black_box(2 * DEPTH))) / DEPTH;
    let ours = frame(&|depth| tracked(depth).catch(Stop).with_state(Lowest, 0).run().1);
    let theirs = frame(&|depth| {
        let mut lowest = 0;
        _ = black_box(plain(depth, &mut lowest));
        lowest
    });
    let [our_depth, their_depth] = [ours, theirs].map(|bytes| (8 << 20) / bytes);
    println!(
        "\nRecursion depth in 8 MiB: {our_depth} with state and an error, {their_depth} in plain Rust ({ours} and {theirs} bytes a frame)."
    );
}
