//! Async clean-ups, the timer and streams.

use crate::support::{Count, Events, Failure, Log, poll_once, ready};
use futures::StreamExt;
use graded::control::Yield;
use graded::prelude::*;
use graded::task::{AsyncEff, TimedOut, Timer, VirtualTime, bracket, finally, join, race, recover, retry, stream};
use std::pin::pin;
use std::task::Poll;
use std::time::Duration;

const SECOND: Duration = Duration::from_secs(1);

#[effectful(Timer, Tell<Log>)]
async fn after(seconds: u32, text: &'static str) {
    Timer::sleep(seconds * SECOND).perform();
    tell(Log, text.into()).perform();
}

#[effectful(Timer, Raise<Failure>)]
async fn fail_after(seconds: u32) {
    Timer::sleep(seconds * SECOND).perform();
    raise(Failure, "failed".into()).perform();
}

/// The result, the log, and the seconds of virtual time.
async fn timed<E, A>(work: impl AsyncEff<E, A>) -> (Result<A, String>, String, u64)
where
    E: graded::Subset<Effects![Timer, Tell<Log>, Raise<Failure>]>,
{
    let time = VirtualTime::new();
    let work = work.sub::<Effects![Timer, Tell<Log>, Raise<Failure>]>();
    let (result, log) = time.drive(work.catch(Failure).listen(Log).handle(Timer, time.clone())).await;
    (result, log, time.now().as_secs())
}

#[tokio::test]
async fn a_release_runs_on_success_and_on_abort() {
    assert_eq!(timed(finally(after(1, "a"), after(2, "z"))).await, (Ok(()), "az".into(), 3));
    assert_eq!(timed(finally(fail_after(1), after(2, "z"))).await, (Err("failed".into()), "z".into(), 3));
    assert_eq!(timed(finally(pure(1), fail_after(2))).await, (Err("failed".into()), String::new(), 2));
}

#[tokio::test]
async fn a_release_runs_to_its_end_when_the_library_cancels_the_work() {
    let guarded = || finally(finally(after(9, "a"), after(1, "y")), after(1, "z"));
    assert_eq!(timed(race(guarded(), after(2, "b"))).await, (Ok(()), "byz".into(), 4));
    assert_eq!(timed(Timer::timeout(2 * SECOND, guarded())).await, (Ok(Err(TimedOut)), "yz".into(), 4));
    assert_eq!(timed(join(guarded(), fail_after(2))).await, (Err("failed".into()), "yz".into(), 4));
}

#[tokio::test]
async fn a_release_that_has_started_is_not_cancelled_or_repeated() {
    let work = race(finally(after(1, "a"), after(5, "z")), after(2, "b"));
    assert_eq!(timed(work).await, (Ok(()), "abz".into(), 6));
}

#[tokio::test]
async fn cancellation_reaches_through_bodies_handlers_and_variables() {
    #[effectful(Timer, Tell<Log>, ..E)]
    async fn transaction<E>(work: impl AsyncEff<E, ()>) {
        let release = |name: &'static str| {
            eff!(async move {
                let count = get(Count).perform();
                after(1, name).perform();
                tell(Log, count.to_string()).perform();
            })
        };
        bracket(pure("rollback "), |_| work, release).with_state(Count, 7).perform();
    }
    let work = Timer::timeout(SECOND, transaction(after(9, "never")).boxed());
    assert_eq!(timed(work).await, (Ok(Err(TimedOut)), "rollback 7".into(), 2));
}

#[tokio::test]
async fn cancellation_reaches_blocks_that_an_adapter_polls_only_when_woken() {
    let work = eff!(async {
        let blocks = ["y", "z"].map(|name| async move { finally(after(9, "never"), after(1, name)).perform() });
        futures::stream::FuturesUnordered::from_iter(blocks).count().await
    });
    assert_eq!(timed(Timer::timeout(SECOND, work)).await, (Ok(Err(TimedOut)), "yz".into(), 2));
}

#[tokio::test]
async fn nothing_is_released_that_was_not_acquired() {
    let work = bracket(after(9, "acquired"), |()| pure(()), |()| after(0, "released"));
    assert_eq!(timed(Timer::timeout(SECOND, work)).await, (Ok(Err(TimedOut)), String::new(), 1));
}

#[test]
fn a_future_that_other_code_drops_runs_only_destructors() {
    let events = Events::default();
    let held = eff!(async {
        let _guard = events.guard("destructor");
        std::future::pending::<()>().await;
    });
    assert!(poll_once(pin!(finally(held, eff! { events.note("release") }))).is_pending());
    assert_eq!(events.take(), ["destructor"]);
}

#[tokio::test]
async fn an_hour_of_back_off_takes_no_real_time() {
    let mut attempts = 0;
    let work = retry(Failure, 3, || {
        attempts += 1;
        fail_after(360 * attempts)
    });
    let work = recover(Failure, work, |error| eff!(async move { tell(Log, error).perform() }));
    assert_eq!(timed(work).await, (Ok(()), "failed".into(), 3600));
}

#[tokio::test]
async fn a_fallback_that_only_raises_fits_any_output() {
    let work = recover(Failure, fail_after(1).map(|()| 5), |error| raise(Failure, error + "!"));
    assert_eq!(timed(work).await, (Err("failed!".into()), String::new(), 1));
}

#[cfg(feature = "tokio")]
#[tokio::test(start_paused = true)]
async fn the_tokio_timer_does_not_block_the_executor() {
    let work = eff!(async {
        let late = Timer::timeout(3 * SECOND, Timer::sleep(60 * SECOND)).perform();
        (late, Timer::elapsed().perform())
    });
    let work = tokio::spawn(work.handle(Timer, graded::task::TokioTimer::new()));
    assert_eq!(work.await.unwrap(), (Err(TimedOut), 3 * SECOND));
}

#[test]
fn a_stream_makes_nothing_before_it_is_asked() {
    let events = Events::default();
    let work = eff!(async {
        let _guard = events.guard("dropped");
        for name in ["one", "two", "three"] {
            Yield::value(name).perform();
            events.note(name);
        }
    });
    let mut items = Box::pin(stream(work));
    assert!(events.take().is_empty());
    assert_eq!(poll_once(pin!(items.next())), Poll::Ready(Some("one")));
    drop(items);
    assert_eq!(events.take(), ["one", "dropped"]);
}

#[test]
fn a_stream_takes_ordinary_work_and_concurrent_branches() {
    let ordinary = eff! { (1..=3).for_each(|n| Yield::value(n).perform()) };
    assert_eq!(ready(stream(ordinary).collect::<Vec<u8>>()), [1, 2, 3]);
    let from = |start: u8| {
        eff!(async move {
            for n in start..start + 2 {
                Yield::value(n).perform()
            }
        })
    };
    let mut all = ready(stream(join(from(0), from(10))).collect::<Vec<u8>>());
    all.sort_unstable();
    assert_eq!(all, [0, 1, 10, 11]);
}

#[tokio::test(start_paused = true)]
async fn a_stream_waits_and_is_sent_to_another_task() {
    #[effectful(Yield<u64>, State<Count>)]
    async fn ticks() {
        loop {
            tokio::time::sleep(SECOND).await;
            modify(Count, |count| *count += 2).perform();
            Yield::value(get(Count).perform()).perform();
        }
    }
    let items = stream(ticks().with_state(Count, 0)).take(3).collect::<Vec<u64>>();
    assert_eq!(tokio::spawn(items).await.unwrap(), [2, 4, 6]);
}
