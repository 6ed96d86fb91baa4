//! Waits that must end, and those that cannot and say so. Time is tokio's paused clock.

use futures::stream::iter;
use futures::{FutureExt, StreamExt};
use graded::prelude::*;
use graded::task::{AsyncEff, Timer, VirtualTime, finally, join, map_concurrent, race};
use std::panic::AssertUnwindSafe;
use std::time::Duration;
use tokio::sync::Notify;
use tokio::task::yield_now;
use tokio::time::{sleep, timeout};

const SECOND: Duration = Duration::from_secs(1);

#[effect]
trait Ledger {
    async fn load(&self, id: u32) -> u32;
    async fn save(row: u32);
    fn count() -> u32;
}

struct Slow(u32);

#[handler]
impl LedgerHandler for Slow {
    async fn load(&self, id: u32) -> u32 {
        sleep(SECOND * (id + 1)).await;
        id
    }

    async fn save(&mut self, _: u32) {
        self.0 += 1;
    }

    fn count(&mut self) -> u32 {
        self.0
    }
}

/// Performs `each` for the first row of a stream, which has the next 99 in flight.
#[effectful(Ledger, ..E)]
async fn reading<E, A>(each: impl AsyncEff<E, A>) {
    let mut rows = iter(0..1000).map(|id| async move { Ledger::load(id).perform() }).buffered(100);
    rows.next().await;
    each.perform();
}

/// How the work ends.
async fn outcome<A>(work: impl AsyncEff<Effects![Ledger], A>) -> &'static str {
    match timeout(3600 * SECOND, AssertUnwindSafe(work.handle(Ledger, Slow(0))).catch_unwind()).await {
        Ok(Ok(_)) => "ends",
        Ok(Err(panic)) => {
            let message = panic.downcast::<String>().unwrap();
            assert!(message.starts_with("deadlock") && message.contains("Ledger` take `&self`"), "{message}");
            "panics"
        }
        Err(_) => "hangs",
    }
}

#[tokio::test(start_paused = true)]
async fn a_wait_for_a_block_that_nothing_polls_names_the_effect() {
    assert_eq!(outcome(reading(Ledger::save(0))).await, "panics");
    assert_eq!(outcome(reading(Ledger::count())).await, "panics");
    assert_eq!(outcome(reading(finally(pure(()), eff!(async { Ledger::save(0).perform() })))).await, "panics");
    assert_eq!(outcome(reading(join(Ledger::save(0), Ledger::save(1)))).await, "panics");
    assert_eq!(outcome(reading(map_concurrent(0..9, 3, Ledger::save))).await, "panics");
}

#[tokio::test(start_paused = true)]
async fn it_is_found_in_the_arm_of_a_macro_and_under_an_attribute() {
    #[tracing::instrument]
    #[effectful(Ledger)]
    async fn copy(in_macro: bool) {
        let mut rows = iter(0..4).map(|id| async move { Ledger::load(id).perform() }).buffered(2);
        if in_macro {
            tokio::select! { Some(row) = rows.next() => Ledger::save(row).perform(), () = sleep(99 * SECOND) => {} }
        } else if let Some(row) = rows.next().await {
            Ledger::save(row).perform();
        }
    }
    assert_eq!([outcome(copy(true)).await, outcome(copy(false)).await], ["panics"; 2]);
}

#[tokio::test(start_paused = true)]
async fn a_wait_that_can_still_end_does_not_panic() {
    macro_rules! in_time {
        ($step:expr) => {
            timeout(SECOND, async { $step }).await
        };
    }
    assert_eq!(outcome(reading(Ledger::load(0))).await, "ends");
    assert_eq!(outcome(reading(race(Ledger::save(0), eff!(async { sleep(SECOND).await })))).await, "ends");

    let moved_by_a_macro = eff!(async {
        let mut rows = iter(0..4).map(|id| async move { Ledger::load(id).perform() }).buffered(2);
        rows.next().await;
        assert!(in_time!(Ledger::save(0).perform()).is_err());
    });
    assert_eq!(outcome(moved_by_a_macro).await, "ends");

    let polled_by_a_branch = eff!(async {
        let mut rows = iter(0..4).map(|id| async move { Ledger::load(id).perform() }).buffered(2);
        rows.next().await;
        join(Ledger::save(0), eff!(async move { rows.count().await })).perform();
    });
    assert_eq!(outcome(polled_by_a_branch).await, "ends");
}

#[tokio::test(start_paused = true)]
async fn an_ordinary_step_is_woken_by_whichever_handler_held_it_back() {
    #[effect]
    trait Signal {
        async fn wait(&self);
        async fn reset();
        fn notify(&self);
    }

    #[effect]
    trait Disk {
        async fn flush();
        fn touch(&self);
    }

    #[handler]
    impl DiskHandler for () {
        async fn flush(&mut self) {
            sleep(SECOND).await;
        }

        fn touch(&self) {}
    }

    #[handler(Disk)]
    impl SignalHandler for Notify {
        async fn wait(&self) {
            self.notified().await;
        }

        async fn reset(&mut self) {}

        fn notify(&self) {
            Disk::touch().perform();
            self.notify_one();
        }
    }

    let all = join(Disk::flush(), join(join(Signal::wait(), Signal::reset()), Signal::notify()));
    // With a waker for the work alone, the timeout's own wake-up does not poll it.
    let mut alone = futures::stream::FuturesUnordered::from_iter([all.handle(Signal, Notify::new()).handle(Disk, ())]);
    assert!(timeout(60 * SECOND, alone.next()).await.is_ok());
}

#[tokio::test(start_paused = true)]
async fn virtual_time_serves_the_sleepers_of_other_tasks() {
    let time = VirtualTime::new();
    let nap = |seconds| Timer::sleep(seconds * SECOND).handle(Timer, time.clone());
    let (early, late) = (tokio::spawn(nap(1)), nap(5));
    let late = tokio::spawn(async {
        sleep(SECOND).await;
        late.await;
    });
    yield_now().await;
    let work = async {
        nap(2).await;
        late.await
    };
    timeout(60 * SECOND, time.drive(work)).await.expect("it hangs").unwrap();
    assert_eq!((early.is_finished(), time.now()), (true, 7 * SECOND));
}
