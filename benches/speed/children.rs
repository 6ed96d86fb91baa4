//! Shared effects, children and deferred clean-ups.

use crate::report::Report;
use graded::prelude::*;
use graded::task::{Spawn, Tokio, defer, spawn};
use std::hint::black_box;
use std::sync::Arc;

const CALLS: u64 = 2_000_000;
const CHILDREN: u64 = 200_000;

struct Echo;

macro_rules! services {
    ($($effect:ident $handler:ident),*) => {$(
        #[effect(shared)]
        trait $effect {
            async fn call(&self, n: u64) -> u64;
        }

        #[handler]
        impl $handler for Echo {
            async fn call(&self, n: u64) -> u64 {
                black_box(n)
            }
        }
    )*};
}

services!(First FirstHandler, Second SecondHandler, Third ThirdHandler);

#[async_trait::async_trait]
trait ByHand: Send + Sync {
    async fn call(&self, n: u64) -> u64;
}

#[async_trait::async_trait]
impl ByHand for Echo {
    async fn call(&self, n: u64) -> u64 {
        black_box(n)
    }
}

#[effectful(First)]
async fn calls() -> u64 {
    let mut sum = 0;
    for n in 0..CALLS {
        sum += First::call(n).perform();
    }
    sum
}

async fn calls_by_hand(service: Arc<dyn ByHand>) -> u64 {
    let mut sum = 0;
    for n in 0..CALLS {
        sum += ByHand::call(&*service, n).await;
    }
    sum
}

#[effectful(First, Second, Third)]
async fn child(n: u64) -> u64 {
    First::call(n).perform() + Second::call(n).perform() + Third::call(n).perform()
}

#[effectful(Spawn, First, Second, Third)]
async fn children() -> u64 {
    let mut sum = 0;
    for n in 0..CHILDREN {
        sum += spawn(child(n)).perform().await;
    }
    sum
}

async fn children_by_hand(services: [Arc<dyn ByHand>; 3]) -> u64 {
    let mut sum = 0;
    for n in 0..CHILDREN {
        let [first, second, third] = services.clone();
        let child = async move {
            ByHand::call(&*first, n).await + ByHand::call(&*second, n).await + ByHand::call(&*third, n).await
        };
        sum += tokio::spawn(child).await.expect("it does not panic");
    }
    sum
}

#[effectful(Spawn, First)]
async fn guards() {
    for n in 0..CALLS {
        black_box(defer(First::call(n).map(drop)).perform()).dismiss();
    }
}

/// What a guard would hold that spawns its clean-up by hand.
fn guards_by_hand(service: &Arc<dyn ByHand>) {
    for n in 0..CALLS {
        let service = Arc::clone(service);
        drop(black_box(Box::pin(async move { ByHand::call(&*service, n).await })));
    }
}

pub fn run(report: &Report) {
    let runtime = tokio::runtime::Builder::new_current_thread().build().expect("a runtime can be built");
    let service = || black_box(Arc::new(Echo) as Arc<dyn ByHand>);
    report.compare(
        ["shared async operation", "async-trait"],
        CALLS,
        || runtime.block_on(black_box(calls().boxed()).handle(First, Echo)),
        || runtime.block_on(calls_by_hand(service())),
    );
    let handled = || black_box(children().boxed()).handle(First, Echo).handle(Second, Echo).handle(Third, Echo);
    let threads =
        tokio::runtime::Builder::new_multi_thread().worker_threads(2).build().expect("a runtime can be built");
    // Each parent is a task too, as in a server.
    for (name, runtime) in [("spawn and await, on two threads", &threads), ("spawn and await, on one", &runtime)] {
        report.compare(
            [name, "`tokio::spawn` with three `Arc`s"],
            CHILDREN,
            || runtime.block_on(runtime.spawn(handled().with_runtime(Tokio::new()))).ok(),
            || runtime.block_on(runtime.spawn(children_by_hand([service(), service(), service()]))).ok(),
        );
    }
    report.compare(
        ["dismissed `defer`", "a boxed future with an `Arc`"],
        CALLS,
        || runtime.block_on(black_box(guards().boxed()).handle(First, Echo).with_runtime(Tokio::new())),
        || guards_by_hand(&service()),
    );
}
