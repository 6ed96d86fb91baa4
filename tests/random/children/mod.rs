//! Programs over children, scopes and deferred clean-ups.
//!
//! In virtual time, each must do what the model does, at the same times. On two threads no model gives the order, so
//! each is held to the manual's promises.

mod library;
mod model;
mod syntax;

use graded::task::{Tokio, VirtualTime};
use library::Ledger;
use model::End;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;
use syntax::{Generator, Job};

/// A child owns its data, so the programs last as long as the process.
fn programs(count: u64) -> impl Iterator<Item = (u64, &'static Job)> {
    crate::seeds(count).map(|seed| (seed, &*Box::leak(Box::new(Generator::program(seed)))))
}

fn broken_promise(ledger: &Arc<Ledger>, result: Option<Result<(), ()>>) -> Option<&'static str> {
    let promises = [
        (ledger.owed.load(SeqCst) == 0, "a deferred clean-up did not run once"),
        (!ledger.has_outlived_a_scope.load(SeqCst), "something outlived its scope"),
        (ledger.has_panicked.load(SeqCst) == result.is_none(), "a panic was lost"),
        (Arc::strong_count(ledger) == 1, "something outlived the runtime"),
    ];
    promises.into_iter().find(|(holds, _)| !holds).map(|(_, fault)| fault)
}

#[test]
fn children_agree_with_the_model_under_any_seed() {
    for (seed, job) in programs(10_000) {
        let time = VirtualTime::seeded(seed);
        let (ledger, result) = futures::executor::block_on(library::run(job, time.clone(), true));
        let end = result.map_or(End::Panicked, |result| if result.is_ok() { End::Returned } else { End::Raised });
        let actual = (ledger.notes.lock().unwrap().clone(), time.now().as_nanos() as u64, end);
        assert_eq!((broken_promise(&ledger, result), actual), (None, model::run(job)), "seed {seed}: {job:?}");
    }
}

#[test]
fn children_keep_their_promises_on_two_threads() {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_time().build().unwrap();
    // Several at once keep both threads busy.
    for batch in programs(10_000).collect::<Vec<_>>().chunks(16) {
        let runs: Vec<_> = batch.iter().map(|(_, job)| runtime.spawn(library::run(job, Tokio::new(), false))).collect();
        for ((seed, job), run) in batch.iter().zip(runs) {
            let ended = runtime.block_on(async { tokio::time::timeout(Duration::from_secs(60), run).await });
            let Ok(Ok((ledger, result))) = ended else { panic!("seed {seed} hangs or panics: {job:?}") };
            assert_eq!(broken_promise(&ledger, result), None, "seed {seed}: {job:?}");
        }
    }
}
