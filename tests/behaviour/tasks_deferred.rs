//! `defer`.

use crate::support::{Events, Failure};
use crate::tasks_children::{All, Note, later, panics, simulated, sleep, until_cancelled};
use futures::StreamExt;
use graded::prelude::*;
use graded::task::{Spawn, Timer, VirtualTime, defer, race, scope, spawn};

/// Rolls back, which takes two seconds, unless it gets to its end.
#[effectful(..All)]
async fn transaction(seconds: u64) -> u64 {
    let roll_back = defer(later(2, "rolled back")).perform();
    later(seconds, "committed").perform();
    roll_back.dismiss();
    seconds
}

#[test]
fn a_dismissed_clean_up_does_not_run() {
    assert_eq!(simulated(transaction(5)), (Ok(5), vec!["committed"], 5));
}

#[test]
fn it_runs_under_other_crates_adapters() {
    let selected = eff!(async {
        tokio::select! { biased; _ = async { transaction(9).perform() } => {} () = async { sleep(1).perform() } => {} }
    });
    assert_eq!(simulated(selected), (Ok(()), vec!["rolled back"], 3));

    let joined = eff!(async {
        let each = |n| async move { if transaction(n).perform() == 1 { Err(()) } else { Ok(()) } };
        futures::future::try_join_all([9, 1, 9].map(each)).await
    });
    assert_eq!(simulated(joined), (Ok(Err(())), vec!["committed", "rolled back", "rolled back"], 3));

    let unpolled = eff!(async {
        let mut all = futures::stream::iter([1, 9]).map(|n| async move { transaction(n).perform() }).buffered(2);
        all.next().await;
        raise(Failure, String::new()).perform();
    });
    assert_eq!(simulated(unpolled.catch(Failure)).1, ["committed", "rolled back"]);
}

#[test]
fn it_runs_after_a_panic_and_in_a_child_that_is_cancelled() {
    let work = eff!(async {
        spawn(transaction(9)).perform();
        let _guard = defer(later(5, "released")).perform();
        panics(1, "boom").perform();
    });
    assert_eq!(simulated(work), (Err("boom".into()), vec!["rolled back", "released"], 6));
}

#[test]
fn nothing_cancels_it_or_what_it_spawns() {
    let clean_up = eff!(async {
        spawn(eff!(async { spawn(later(9, "helper")).perform().await })).perform().await;
        race(scope(spawn(until_cancelled("its own")).map(drop)), sleep(1)).perform();
    });
    let work = race(scope(defer(clean_up).map(drop)), sleep(1));
    assert_eq!(simulated(work), (Ok(()), vec!["helper", "its own"], 11));
}

#[test]
fn nor_what_a_handler_spawns_for_it_in_a_scope_further_out() {
    struct InChild;

    #[handler(..All)]
    impl crate::tasks_children::NoteHandler for InChild {
        fn of(&self, event: &'static str) {
            spawn(later(5, event)).perform();
        }
    }

    let work = eff!(async {
        spawn(scope(defer(scope(spawn(Note::of("rolled back")).map(drop))).map(drop))).perform();
        sleep(1).perform();
        raise(Failure, String::new()).perform();
    });
    let (_, events, seconds) = simulated(scope(work.handle(Note, InChild)).catch(Failure));
    assert_eq!((events, seconds), (vec!["rolled back"], 5));
}

#[test]
fn a_scope_does_not_wait_for_a_guard_and_the_next_one_waits_for_its_clean_up() {
    let middle = eff!(async {
        scope(defer(Note::of("forgotten")).map(std::mem::forget)).perform();
        let guard = scope(defer(later(3, "outlived"))).perform();
        later(1, "inner ended").perform();
        drop(guard);
    });
    let work = eff!(async {
        scope(middle).perform();
        Note::of("middle ended").perform();
    });
    assert_eq!(simulated(work), (Ok(()), vec!["inner ended", "outlived", "middle ended"], 4));
}

#[test]
fn a_guard_in_an_output_that_nobody_wants_fires_in_the_scope() {
    assert_eq!(simulated(spawn(defer(later(2, "released"))).map(drop)), (Ok(()), vec!["released"], 2));
}

#[test]
fn its_panic_ends_its_scope() {
    let work = eff!(async {
        drop(defer(panics(1, "boom")).perform());
        until_cancelled("work").perform();
    });
    assert_eq!(simulated(work), (Err("boom".into()), vec!["work"], 2));
}

#[test]
fn a_virtual_runtime_that_is_dropped_leaves_it_to_the_next() {
    let (events, time) = (Events::default(), VirtualTime::new());
    let work = transaction(9).handle(Note, events.clone()).with_runtime(time.clone());
    assert!(crate::support::poll_once(std::pin::pin!(work)).is_pending());
    futures::executor::block_on(sleep(5).with_runtime(time));
    assert_eq!(events.take(), ["rolled back"]);
}

#[cfg(feature = "tokio")]
#[tokio::test(start_paused = true)]
async fn it_runs_when_the_whole_future_is_dropped_and_from_any_thread() {
    use graded::task::Tokio;
    use std::time::Duration;

    let events = Events::default();
    let work = transaction(9).handle(Note, events.clone()).with_runtime(Tokio::new());
    assert!(tokio::time::timeout(Duration::from_secs(1), work).await.is_err());
    let guard = eff!(async { defer(later(4, "elsewhere")).perform() });
    let guard = guard.handle(Note, events.clone()).with_runtime(Tokio::new()).await;
    std::thread::spawn(|| drop(guard)).join().unwrap();
    tokio::time::sleep(Duration::from_secs(60)).await;
    assert_eq!(events.take(), ["rolled back", "elsewhere"]);
}

#[test]
fn an_ordinary_function_can_defer() {
    #[effectful(Spawn, Timer, Note)]
    fn lease() -> graded::task::Deferred {
        defer(later(1, "returned")).perform()
    }

    assert_eq!(simulated(lease().map(drop)), (Ok(()), vec!["returned"], 1));
}
