//! Runs a program with the library.

use super::syntax::{Act, Handle, Job, Time};
use crate::on_drop::OnDrop;
use futures::FutureExt;
use graded::effects::Shared;
use graded::prelude::*;
use graded::task::{BoxAsync, Runtime, Spawn, Timer, defer, finally, race, scope, spawn};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

label!(Failure: ());
label!(
    /// Whether a sleep is one of the `Timer`, or just gives other threads a chance.
    IsTimed: bool
);

#[effect(shared)]
trait Journal {
    async fn note(&self, number: u32);
}

/// What a run has done.
#[derive(Default)]
pub struct Ledger {
    pub notes: Mutex<Vec<(Time, u32)>>,
    /// The guards that were not dismissed, less the clean-ups that have come to their end.
    pub owed: AtomicI64,
    pub has_panicked: AtomicBool,
    pub has_outlived_a_scope: AtomicBool,
}

#[handler(Timer)]
impl JournalHandler for Ledger {
    async fn note(&self, number: u32) {
        let now = Timer::elapsed().perform().as_nanos() as Time;
        self.notes.lock().unwrap().push((now, number));
    }
}

type All = Effects![Spawn, Timer, Journal, Ask<IsTimed>, Raise<Failure>];

#[derive(Clone)]
struct Context {
    ledger: Arc<Ledger>,
    /// A token of each scope around.
    scopes: Vec<Arc<()>>,
}

#[effectful(Timer, Ask<IsTimed>)]
async fn sleep(time: Time) {
    if ask(IsTimed).perform() {
        return Timer::sleep(Duration::from_nanos(time)).perform();
    }
    for _ in 0..time >> 38 {
        tokio::task::yield_now().await;
    }
}

#[effectful(boxed, ..All)]
async fn scoped(job: &'static Job, mut at: Context) {
    let (token, ledger) = (Arc::new(()), Arc::clone(&at.ledger));
    at.scopes.push(Arc::clone(&token));
    let check = eff!({ _ = ledger.has_outlived_a_scope.fetch_or(Arc::strong_count(&token) > 1, SeqCst) });
    finally(scope(work(job, at)), check).perform();
}

fn work(job: &'static Job, at: Context) -> BoxAsync<'static, All, ()> {
    perform(job, at).boxed()
}

#[effectful(..All)]
async fn perform(job: &'static Job, at: Context) {
    sleep(job.delay).perform();
    Journal::note(job.number).perform();
    let part = |job: &'static Job| work(job, at.clone());
    match &job.act {
        Act::Return => {}
        Act::Raise => raise(Failure, ()).perform(),
        Act::Panic => {
            at.ledger.has_panicked.store(true, SeqCst);
            std::panic::resume_unwind(Box::new(()))
        }
        Act::Both(first, second) => {
            part(first).perform();
            part(second).perform();
        }
        Act::Catch(inner) => _ = part(inner).catch(Failure).perform(),
        Act::Scope(inner) => scoped(inner, at.clone()).perform(),
        Act::Spawn(handle, child) => {
            let child = spawn(part(child).catch(Failure)).perform();
            match handle {
                Handle::Drop => {}
                Handle::Await => _ = child.await,
                Handle::CancelAfter(limit) => {
                    sleep(*limit).perform();
                    child.cancel().await;
                }
            }
        }
        Act::Defer(clean_up, inner, dismisses) => {
            let (ledger, clean_up) = (Arc::clone(&at.ledger), part(clean_up));
            ledger.owed.fetch_add(1, SeqCst);
            let guard = defer(eff!(async move {
                let _unless_it_never_starts = OnDrop(|| _ = ledger.owed.fetch_sub(1, SeqCst));
                _ = clean_up.catch(Failure).perform();
            }))
            .perform();
            part(inner).perform();
            if *dismisses {
                at.ledger.owed.fetch_sub(1, SeqCst);
                guard.dismiss();
            }
        }
        Act::Finally(inner, clean_up) => finally(part(inner), scoped(clean_up, at.clone())).perform(),
        Act::Race(limit, inner) => race(part(inner), sleep(*limit)).perform(),
        Act::Drop(limit, inner) => tokio::select! {
            biased;
            () = async { part(inner).perform() } => {}
            () = async { sleep(*limit).perform() } => {}
        },
    }
}

/// Gives the result, or nothing after a panic of the program's own.
pub async fn run(job: &'static Job, runtime: impl Runtime, is_timed: bool) -> (Arc<Ledger>, Option<Result<(), ()>>) {
    let ledger = Arc::new(Ledger::default());
    let work = work(job, Context { ledger: Arc::clone(&ledger), scopes: Vec::new() });
    let work = work.handle(Journal, Shared(Arc::clone(&ledger))).provide(IsTimed, is_timed).with_runtime(runtime);
    let ended = AssertUnwindSafe(work.catch(Failure)).catch_unwind().await;
    (ledger, ended.map_err(|panic| assert!(panic.is::<()>(), "the library panicked")).ok())
}
