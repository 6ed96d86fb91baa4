//! Async operations.

use crate::report::Report;
use graded::prelude::*;
use std::hint::black_box;

const CALLS: u64 = 2_000_000;

label!(Total: u64);

#[effect]
trait Add {
    async fn add(n: u64) -> u64;
}

#[async_trait::async_trait]
trait AddByHand {
    async fn add(&mut self, n: u64) -> u64;
}

struct Adder(u64);

#[handler]
impl AddHandler for Adder {
    async fn add(&mut self, n: u64) -> u64 {
        self.0 += black_box(n);
        self.0
    }
}

#[async_trait::async_trait]
impl AddByHand for Adder {
    async fn add(&mut self, n: u64) -> u64 {
        self.0 += black_box(n);
        self.0
    }
}

#[effectful(Add)]
async fn through_effects() -> u64 {
    let mut last = 0;
    for n in 0..CALLS {
        last = Add::add(n).perform();
    }
    last
}

#[effectful(Add)]
async fn in_a_nested_block() -> u64 {
    async {
        let mut last = 0;
        for n in 0..CALLS {
            last = Add::add(n).perform();
        }
        last
    }
    .await
}

async fn through_a_trait(adder: &mut (dyn AddByHand + Send)) -> u64 {
    let mut last = 0;
    for n in 0..CALLS {
        last = adder.add(n).await;
    }
    last
}

#[effectful(State<Total>)]
async fn with_state() {
    for n in 0..CALLS {
        modify(Total, |total| *total += black_box(n)).perform();
    }
}

async fn with_a_reference(total: &mut u64) {
    for n in 0..CALLS {
        *total += black_box(n);
    }
}

pub fn run(report: &Report) {
    let runtime = tokio::runtime::Builder::new_current_thread().build().expect("a runtime can be built");
    // Boxing the body and hiding the reference keep both handlers out of the optimiser's sight.
    report.compare(
        ["async operation", "async-trait"],
        CALLS,
        || runtime.block_on(black_box(through_effects().boxed()).handle(Add, Adder(0))),
        || runtime.block_on(through_a_trait(black_box(&mut Adder(0)))),
    );
    report.compare(
        ["async operation in a nested block", "one in the body"],
        CALLS,
        || runtime.block_on(black_box(in_a_nested_block().boxed()).handle(Add, Adder(0))),
        || runtime.block_on(black_box(through_effects().boxed()).handle(Add, Adder(0))),
    );
    report.compare(
        ["ordinary operation in an async body", "hand-written"],
        CALLS,
        || runtime.block_on(with_state().with_state(Total, 0)).1,
        || {
            let mut total = 0;
            runtime.block_on(with_a_reference(&mut total));
            total
        },
    );
}
