//! `spawn` and `scope`.

use crate::support::{Events, Failure, Limit, panic_message};
use futures::FutureExt;
use futures::executor::block_on;
use graded::effects::from_fn;
use graded::prelude::*;
use graded::task::{AsyncEff, Child, Spawn, Timer, TimerHandler, VirtualTime, finally, join, race, scope, spawn};
use graded::{Inheritable, Subset};
use std::future::pending;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

#[effect(shared)]
pub trait Note {
    fn of(&self, event: &'static str);
}

#[handler]
impl NoteHandler for Events {
    fn of(&self, event: &'static str) {
        self.note(event);
    }
}

pub type All = Effects![Spawn, Timer, Note];

#[effectful(Timer)]
pub async fn sleep(seconds: u64) {
    Timer::sleep(Duration::from_secs(seconds)).perform();
}

#[effectful(Timer, Note)]
pub async fn later(seconds: u64, event: &'static str) {
    sleep(seconds).perform();
    Note::of(event).perform();
}

/// Never ends by itself. If it is cancelled, it takes a second to note `event`.
#[effectful(Timer, Note)]
pub async fn until_cancelled(event: &'static str) {
    finally(sleep(1_000_000), later(1, event)).perform();
}

#[effectful(Timer)]
pub async fn panics(seconds: u64, message: &'static str) {
    sleep(seconds).perform();
    std::panic::resume_unwind(Box::new(message));
}

/// Runs `work` in virtual time. Gives its output or its panic, what it noted, and the seconds that it took.
pub fn simulated<E: Subset<All>, A>(work: impl AsyncEff<E, A>) -> (Result<A, String>, Vec<&'static str>, u64) {
    let (events, time) = (Events::default(), VirtualTime::new());
    let work = work.sub::<All>().handle(Note, events.clone()).with_runtime(time.clone());
    let outcome = block_on(AssertUnwindSafe(work).catch_unwind());
    let outcome = outcome.map_err(|panic| panic_message(|| std::panic::resume_unwind(panic)));
    (outcome, events.take(), time.now().as_secs())
}

#[test]
fn a_scope_waits_for_children_and_grandchildren_whose_handles_are_dropped() {
    let work = eff!(async {
        let parent = eff!(async {
            sleep(2).perform();
            spawn(later(3, "grandchild")).perform();
        });
        scope(spawn(parent)).perform();
        Note::of("after").perform();
    });
    assert_eq!(simulated(work), (Ok(()), vec!["grandchild", "after"], 5));
}

#[test]
fn a_child_has_the_handlers_around_its_spawn() {
    let inner = Events::default();
    let kept = inner.clone();
    let work = eff!(async move {
        let child = eff!(async {
            later(1, "inner").perform();
            ask(Limit).perform()
        });
        // Both frames are gone before the child runs.
        spawn(child).handle(Note, kept).local(Limit, |limit| limit + 1).provide(Limit, 6).perform().await
    });
    assert_eq!((simulated(work), inner.take()), ((Ok(7), vec![], 1), vec!["inner"]));
}

#[test]
fn an_abort_cancels_the_children_and_waits_for_their_clean_ups() {
    let work = eff!(async {
        spawn(until_cancelled("child")).perform();
        spawn(scope(spawn(until_cancelled("grandchild")))).perform();
        sleep(3).perform();
        spawn(finally(Note::of("never started"), Note::of("nothing to release"))).perform();
        raise(Failure, "bad".into()).perform();
    });
    assert_eq!(simulated(scope(work).catch(Failure)), (Ok(Err("bad".into())), vec!["child", "grandchild"], 4));
}

#[test]
fn an_abort_from_a_closure_of_the_body_around_does_the_same() {
    let work = eff!(async {
        let fail = || raise(Failure, "bad".into()).perform();
        let inside = eff!(async {
            spawn(until_cancelled("child")).perform();
            sleep(3).perform();
            fail();
        });
        scope(inside).perform();
        Note::of("after").perform();
    });
    assert_eq!(simulated(work.catch(Failure)), (Ok(Err("bad".into())), vec!["child"], 4));
}

#[test]
fn a_scope_that_loses_a_race_cancels_its_children_even_while_it_waits() {
    let work = race(scope(spawn(until_cancelled("child")).map(drop)), sleep(3));
    assert_eq!(simulated(work), (Ok(()), vec!["child"], 4));
}

#[test]
fn a_scope_whose_children_were_cancelled_has_no_output() {
    let work = eff!(async {
        let child = spawn(scope(spawn(later(9, "saved")).map(|_| "all saved"))).perform();
        sleep(1).perform();
        child.cancel().await
    });
    assert_eq!(simulated(work), (Ok(None), vec![], 1));
}

#[test]
fn a_scope_that_is_dropped_leaves_its_children_to_the_one_around() {
    let inside = eff!(async {
        let dropped = async { drop(scope(spawn(until_cancelled("child"))).perform()) };
        tokio::select! { biased; _ = dropped => {} () = async { sleep(3).perform() } => {} }
        Note::of("dropped").perform();
    });
    let work = eff!(async {
        scope(inside).perform();
        Note::of("after").perform();
    });
    assert_eq!(simulated(work), (Ok(()), vec!["dropped", "child", "after"], 4));
}

#[test]
fn one_child_can_be_cancelled() {
    let work = eff!(async {
        let (slow, quick) = (spawn(until_cancelled("slow")).perform(), spawn(pure(7)).perform());
        let (unwatched, other) = (spawn(until_cancelled("unwatched")).perform(), spawn(later(9, "other")).perform());
        sleep(2).perform();
        let outputs = (slow.cancel().await, quick.cancel().await);
        Note::of("awaited").perform();
        unwatched.cancel();
        other.await;
        outputs
    });
    assert_eq!(simulated(work), (Ok((None, Some(7))), vec!["slow", "awaited", "unwatched", "other"], 9));
}

#[test]
fn a_panic_goes_to_whoever_awaits_the_child() {
    let work = eff!(async {
        let child = spawn(panics(1, "boom")).perform();
        sleep(5).perform();
        *AssertUnwindSafe(child).catch_unwind().await.unwrap_err().downcast::<&str>().unwrap()
    });
    assert_eq!(simulated(work), (Ok("boom"), vec![], 5));
}

#[test]
fn a_panic_with_no_handle_ends_the_scope_at_once() {
    for (keeps_handle_for, seconds) in [(0, 5), (7, 9)] {
        let work = eff!(async move {
            spawn(until_cancelled("sibling")).perform();
            let child = spawn(panics(3, "boom")).perform();
            sleep(keeps_handle_for).perform();
            drop(child);
            until_cancelled("work").perform();
        });
        assert_eq!(simulated(work), (Err("boom".into()), vec!["work", "sibling"], seconds));
    }
}

#[test]
fn a_panic_is_not_lost_with_a_forgotten_handle_or_a_dropped_scope() {
    let forgotten = spawn(panics(1, "boom")).map(std::mem::forget);
    assert_eq!(simulated(forgotten).0, Err("boom".into()));
    let work = eff!(async {
        let dropped = async { drop(scope(spawn(finally(sleep(9), panics(1, "late")))).perform()) };
        tokio::select! { biased; _ = dropped => {} () = async { sleep(3).perform() } => {} }
    });
    assert_eq!(simulated(work), (Err("late".into()), vec![], 4));
}

#[test]
fn a_panic_of_the_work_waits_for_the_childrens_clean_ups() {
    let work = eff!(async {
        spawn(until_cancelled("child")).perform();
        let _guard = crate::on_drop::OnDrop(|| Note::of("guard").perform());
        panics(2, "boom").perform();
    });
    assert_eq!(simulated(work), (Err("boom".into()), vec!["guard", "child"], 3));
}

#[test]
fn awaiting_a_child_that_its_scope_cancelled_panics_only_where_it_would_hang() {
    let failing = |then: fn(Child<()>) -> graded::task::BoxAsync<'static, All, ()>| {
        scope(eff!(async move {
            let child = spawn(sleep(99)).perform();
            spawn(then(child)).perform();
            sleep(1).perform();
            raise(Failure, String::new()).perform();
        }))
        .catch(Failure)
    };
    let beside_a_clean_up =
        |child: Child<()>| join(eff!(async { child.await }), until_cancelled("done")).map(drop).sub().boxed();
    assert_eq!(simulated(failing(beside_a_clean_up)), (Ok(Err(String::new())), vec!["done"], 2));
    let in_a_clean_up = |child: Child<()>| finally(sleep(99), eff!(async { child.await })).sub().boxed();
    assert!(simulated(failing(in_a_clean_up)).0.unwrap_err().contains("child.cancel()"));

    let outside = eff!(async {
        let mut kept = None;
        let keep = &mut kept;
        let inside = eff!(async {
            *keep = Some(spawn(sleep(99)).perform());
            raise(Failure, String::new()).perform();
        });
        _ = scope(inside).catch(Failure).perform();
        kept.unwrap().await;
    });
    assert!(simulated(outside).0.unwrap_err().contains("child.cancel()"));
}

#[test]
fn the_clean_up_of_a_cancelled_child_can_spawn() {
    let clean_up = eff!(async { spawn(later(2, "helper")).perform().await });
    let work = race(scope(spawn(finally(sleep(99), clean_up)).map(drop)), sleep(1));
    assert_eq!(simulated(work), (Ok(()), vec!["helper"], 3));
}

#[test]
fn a_polymorphic_function_spawns_and_scopes_its_callers_work() {
    #[effectful(Spawn, ..E)]
    async fn in_child<E: Inheritable, A: Send + 'static>(work: impl AsyncEff<E, A> + Send + 'static) -> A {
        spawn(work).perform().await
    }

    #[effectful(Spawn, ..E)]
    async fn scoped<E>(work: impl AsyncEff<Effects![Spawn, ..E], ()>) {
        scope(work).perform();
    }

    let work = eff!(async {
        scoped(in_child(spawn(later(2, "child")).map(drop))).perform();
        Note::of("after").perform();
    });
    assert_eq!(simulated(work), (Ok(()), vec!["child", "after"], 2));
}

#[test]
fn a_function_can_spawn_itself() {
    #[effectful(send, Spawn)]
    async fn nodes(depth: u32) -> u32 {
        if depth == 0 {
            return 1;
        }
        let (left, right) = (spawn(nodes(depth - 1)).perform(), spawn(nodes(depth - 1)).perform());
        1 + left.await + right.await
    }

    assert_eq!(simulated(nodes(9)).0, Ok(1023));
}

#[test]
fn a_timer_of_the_users_is_never_passed_over_in_silence() {
    struct Spy;

    #[handler(forward)]
    impl TimerHandler for Spy {}

    assert!(simulated(spawn(sleep(1)).handle(Timer, Spy)).0.unwrap_err().contains("handle `Timer` inside the child"));
    assert_eq!(simulated(spawn(sleep(1).handle(Timer, Spy)).map(drop)), (Ok(()), vec![], 1));
}

#[test]
fn a_handler_cannot_be_given_back_while_a_child_has_it() {
    let given_back = |_, _| ();
    let early = spawn(later(1, "")).handle_with(Note, Events::default(), given_back);
    assert!(simulated(early).0.unwrap_err().contains("`task::scope`"));
    let late = scope(spawn(later(1, "child"))).handle_with(Note, Events::default(), |events, _| events.take());
    assert_eq!(simulated(late).0, Ok(vec!["child"]));
}

#[test]
fn race_and_join_take_plain_futures_and_still_cancel_what_is_a_computation() {
    let (stop, signal) = tokio::sync::oneshot::channel();
    let stopping = eff!(async {
        sleep(4).perform();
        stop.send(()).unwrap();
    });
    let work = join(race(until_cancelled("server"), signal.map(drop)), join(stopping, async { 7 }));
    assert_eq!(simulated(work), (Ok(((), ((), 7))), vec!["server"], 5));

    let events = Events::default();
    let both_kinds = finally(eff!(async { pending().await }), Note::of("released")).handle(Note, events.clone());
    assert_eq!((block_on(race(both_kinds, async { 1 })), events.take()), (1, vec!["released"]));
}

#[cfg(feature = "tokio")]
mod on_tokio {
    use super::*;
    use graded::task::Tokio;
    use std::sync::{Arc, Barrier};

    #[tokio::test(flavor = "multi_thread", worker_threads = 2)]
    async fn children_run_on_several_threads_at_once() {
        let barrier = Arc::new(Barrier::new(2));
        let meeting = from_fn(move |_: &'static str| _ = barrier.wait());
        let work = eff!(async {
            let thread = || spawn(later(0, "").map(|()| std::thread::current().id())).perform();
            let (first, second) = (thread(), thread());
            first.await != second.await
        });
        assert!(tokio::spawn(work.handle(Note, meeting).with_runtime(Tokio::new())).await.unwrap());
    }

    #[test]
    fn a_child_of_a_runtime_that_has_shut_down_is_not_awaited_for_ever() {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        let work = eff!(async { spawn(sleep(99)).perform().await }).with_runtime(Tokio::new());
        let mut work = std::pin::pin!(work);
        assert!(runtime.block_on(async { futures::poll!(work.as_mut()) }).is_pending());
        drop(runtime);
        assert!(panic_message(|| block_on(work)).contains("shut down"));
    }
}
