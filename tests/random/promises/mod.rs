//! Concurrent programs on tokio, under other crates' adapters.
//!
//! Those decide the order of events, so no model gives it. Each run is held to what the manual promises instead: it
//! ends, no wake-up or abort is lost, nothing performs after an abort, and each clean-up and guard runs once.

mod ledger;
mod library;
mod syntax;

use futures::FutureExt;
use graded::task::{Timer, VirtualTime};
use ledger::Context;
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::panic::AssertUnwindSafe;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Wake, Waker};
use std::time::Duration;
use syntax::{Generator, Job};
use tokio::runtime::{Builder, Runtime};

const HANGS: &str = "it hangs";

struct Relay(AtomicBool, Waker);

impl Wake for Relay {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
        self.1.wake_by_ref();
    }
}

/// Polls `work` once more whenever it has not asked for that. If it then moves, a wake-up was lost.
async fn watched(work: impl Future<Output = ()>, at: &Context) {
    let mut work = pin!(work);
    let mut relay = None;
    poll_fn(|cx| {
        let relay = relay.get_or_insert_with(|| Arc::new(Relay(false.into(), cx.waker().clone())));
        let waker = Waker::from(Arc::clone(relay));
        relay.0.store(false, Relaxed);
        let polled = work.as_mut().poll(&mut std::task::Context::from_waker(&waker));
        if polled.is_ready() || relay.0.load(Relaxed) || at.ledger.has_put_off_wake_up.take() {
            return polled;
        }
        let events = at.ledger.events();
        let polled = work.as_mut().poll(&mut std::task::Context::from_waker(&waker));
        at.ledger.expect(at.ledger.events() == events, "a wake-up was lost");
        polled
    })
    .await;
}

/// Runs `work` in virtual time, which another task also sleeps in. Gives the first promise that it breaks.
fn verdict(runtime: &Runtime, work: impl AsyncFnOnce(&Context, &VirtualTime)) -> Result<(), String> {
    let (at, time) = (Context::default(), VirtualTime::new());
    let other = runtime.spawn(Timer::sleep(Duration::from_secs(2)).handle(Timer, time.clone()));
    let run = AssertUnwindSafe(time.drive(watched(work(&at, &time), &at))).catch_unwind();
    // Tokio's clock is paused, so this takes no time, and ends only a run that nothing will wake.
    let ended = runtime.block_on(async { tokio::time::timeout(Duration::from_secs(1), run).await });
    other.abort();
    match ended {
        Ok(Ok(())) => Ok(at.ledger.verdict()?),
        Ok(Err(panic)) if panic.is::<()>() => Ok(at.ledger.verdict()?),
        Ok(Err(panic)) => Err(match panic.downcast::<String>() {
            Ok(message) => *message,
            Err(other) => other.downcast_ref::<&str>().unwrap_or(&"an abort escaped").to_string(),
        }),
        Err(_) => Err(HANGS.into()),
    }
}

fn runtime() -> Runtime {
    Builder::new_current_thread().enable_time().start_paused(true).build().unwrap()
}

/// Fails with the shortest program for each kind of fault.
fn keep_promises(count: u64, generate: impl Fn(&mut Generator) -> Job) {
    let (runtime, mut faults) = (runtime(), BTreeMap::<String, String>::new());
    for seed in crate::seeds(count) {
        let job = generate(&mut Generator::new(seed));
        if let Err(fault) = verdict(&runtime, async |at, time| library::run(&job, at, time).await) {
            let (program, shortest) = (format!("seed {seed}: {job:?}"), faults.entry(fault).or_default());
            if shortest.is_empty() || program.len() < shortest.len() {
                *shortest = program;
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn concurrent_programs_keep_their_promises() {
    keep_promises(20_000, Generator::program);
}

#[test]
fn a_crowd_of_callers_loses_no_wake_up() {
    keep_promises(3_000, |generator| generator.crowd(3));
}

#[test]
fn a_loop_over_a_stream_panics_only_if_it_would_hang_and_always_then_if_it_has_no_branches() {
    let (runtime, mut reported) = (runtime(), 0);
    for seed in crate::seeds(1_000) {
        let program = Generator::new(seed).reading_loop();
        let run =
            |is_direct| verdict(&runtime, async |at, time| library::run_loop(&program, is_direct, at, time).await);
        let (unwatched, direct) = (run(false), run(true));
        let is_reported = direct.as_ref().is_err_and(|fault| fault.starts_with("deadlock"));
        let is_right = match unwatched.as_ref().map_err(String::as_str) {
            Err(HANGS) => is_reported || (program.has_branches && direct == unwatched),
            other => other.is_ok() && direct.is_ok(),
        };
        assert!(is_right, "seed {seed}: {unwatched:?} in a block, and {direct:?} in the body: {program:?}");
        reported += u32::from(is_reported);
    }
    assert!(reported > 0);
}
