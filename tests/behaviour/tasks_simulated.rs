//! `VirtualTime` as a runtime.

use crate::support::{Events, panic_message};
use crate::tasks_children::{All, Note, later, simulated, sleep};
use futures::executor::block_on;
use graded::os::Clock;
use graded::prelude::*;
use graded::task::{Timer, VirtualTime, join, spawn};
use std::collections::BTreeSet;
use std::time::{Duration, SystemTime};

#[cfg(feature = "tokio")]
#[effectful(..All)]
async fn busy_under_a_timeout() -> bool {
    let (sender, mut receiver) = tokio::sync::mpsc::channel(1000);
    spawn(eff!(async move {
        // Tokio puts off the wake-up at each yield, and whenever the task's budget is spent.
        for n in 0..500 {
            sender.send(n).await.unwrap();
            if n < 5 {
                tokio::task::yield_now().await;
            }
        }
    }))
    .perform();
    let reading = eff!(async move { while receiver.recv().await.is_some() {} });
    Timer::timeout(Duration::from_secs(3600), reading).perform().is_ok()
}

#[cfg(feature = "tokio")]
#[test]
fn the_clock_stands_still_while_a_child_is_ready_wherever_the_test_is() {
    use tokio::runtime::Builder;

    let work = || busy_under_a_timeout().handle(Note, Events::default()).with_runtime(VirtualTime::new());
    for runtime in [Builder::new_current_thread().build(), Builder::new_multi_thread().worker_threads(2).build()] {
        let runtime = runtime.unwrap();
        assert!(runtime.block_on(work()));
        assert!(runtime.block_on(runtime.spawn(work())).unwrap());
    }
    assert!(block_on(work()));
}

#[effectful(..All)]
async fn three() {
    for name in ["a", "b", "c"] {
        spawn(later(1, name)).perform();
    }
}

#[test]
fn seeds_find_every_order_and_each_repeats() {
    let order = |time| {
        let events = Events::default();
        block_on(three().handle(Note, events.clone()).with_runtime(time));
        events.take().concat()
    };
    let orders: Vec<String> = (0..60).map(|seed| order(VirtualTime::seeded(seed))).collect();
    assert_eq!(BTreeSet::from_iter(&orders).len(), 6);
    assert!((0..60).map(|seed| order(VirtualTime::seeded(seed))).eq(orders));
    assert_eq!(order(VirtualTime::new()), "abc");
}

#[test]
fn a_sleep_of_no_time_lets_the_others_run() {
    let work = eff!(async {
        let child = spawn(eff!(async {
            for _ in 0..1000 {
                later(0, "busy").perform()
            }
        }))
        .perform();
        sleep(0).perform();
        child.cancel().await
    });
    assert_eq!(simulated(work), (Ok(None), vec![], 0));
}

#[test]
fn it_panics_once_nothing_can_wake() {
    let work = eff!(async {
        let (_sender, receiver) = tokio::sync::oneshot::channel::<()>();
        spawn(later(5, "slept")).perform();
        spawn(eff!(async { receiver.await })).perform().await
    });
    let (outcome, events, seconds) = simulated(work);
    assert!(outcome.unwrap_err().starts_with("deadlock in virtual time"));
    assert_eq!((events, seconds), (vec!["slept"], 5));
}

#[test]
fn a_clean_up_that_hangs_in_a_cancelled_child_is_a_deadlock_too() {
    let work = eff!(async {
        let child = spawn(graded::task::finally(sleep(9), eff!(async { std::future::pending().await }))).perform();
        sleep(1).perform();
        child.cancel();
    });
    assert!(simulated(work).0.unwrap_err().starts_with("deadlock in virtual time"));
}

#[tokio::test]
async fn it_runs_under_an_executor_that_blocks_tokio() {
    assert_eq!(simulated(three()), (Ok(()), vec!["a", "b", "c"], 1));
}

#[test]
fn one_clock_runs_one_work_at_a_time() {
    let time = VirtualTime::new();
    let work = || sleep(1).with_runtime(time.clone());
    assert!(panic_message(|| block_on(join(work(), work()))).contains("already running"));
    block_on(time.drive(work()));
    assert_eq!(time.now().as_secs(), 1);
}

#[test]
fn the_wall_clock_can_follow_it() {
    let time = VirtualTime::new();
    let clock = time.clone();
    let work = eff!(async move {
        let child = spawn(sleep(3)).perform();
        let now = eff!(async {
            sleep(1).perform();
            Clock::sleep(Duration::from_secs(10)).perform();
            child.await;
            Clock::now().perform()
        });
        spawn(now.handle(Clock, clock)).perform().await
    });
    assert_eq!(block_on(work.with_runtime(time)), SystemTime::UNIX_EPOCH + Duration::from_secs(11));
}
