//! Attempts to break the facts that the two `unsafe` modules rest on. `.ci/run` also runs these under valgrind.
//!
//! The facts that a type enforces are tried in `tests/ui/safety`.

#![cfg(all(feature = "async", feature = "continuations"))]

use crate::support::{Count, Events, Failure, Log, panic_message, poll_once, ready};
use graded::__private::declare_async;
use graded::combinators::finally;
use graded::control::{Generator, PauseOn, Step, Yield};
use graded::prelude::*;
use graded::task::join;
use std::cell::Cell;
use std::future::{pending, poll_fn};
use std::pin::{Pin, pin};
use std::task::Poll;

/// A step on the given link, as a future.
macro_rules! step_on {
    ($link:expr, $computation:expr) => {
        async move {
            use graded::__private::{OUTERMOST, into_async, perform_async, task_of};
            perform_async($link, OUTERMOST, pin!(task_of(into_async($computation)))).await.unwrap()
        }
    };
}

#[effect]
trait Stall {
    async fn stall(events: &Events);
}

struct Stalling;

#[handler]
impl StallHandler for Stalling {
    async fn stall(&mut self, events: &Events) {
        let _call = events.guard("call");
        pending::<()>().await;
    }
}

#[test]
fn a_link_that_outlives_its_body_reads_nothing() {
    let mut stolen = None;
    let body = declare_async::<(Get<Count>,), _, _>(|link| {
        stolen = Some(link);
        async {}
    });
    assert!(poll_once(pin!(body.with_state(Count, 1))).is_ready());
    let link = &stolen.unwrap();
    let stray = || step_on!(link, get(Count));
    assert!(panic_message(|| poll_once(pin!(stray()))).contains("outside its effectful body"));

    let in_another_body = eff!(async { get(Count).perform() + stray().await }).with_state(Count, 2);
    assert!(panic_message(|| poll_once(pin!(in_another_body))).contains("outside its effectful body"));
}

#[test]
fn a_link_reads_nothing_on_another_thread() {
    let share = declare_async::<(Get<Count>,), _, _>(|link| async move {
        let link = &link;
        let step = step_on!(link, get(Count));
        std::thread::scope(|threads| threads.spawn(|| panic_message(|| poll_once(pin!(step)))).join().unwrap())
    });
    let Poll::Ready((message, _)) = poll_once(pin!(share.with_state(Count, 1))) else { panic!() };
    assert!(message.contains("outside its effectful body"));
}

#[test]
fn a_call_is_not_dropped_on_another_thread() {
    let events = &Events::default();
    let hand_over = declare_async::<(Stall,), _, _>(|link| async move {
        let link = &link;
        let mut call = Box::pin(step_on!(link, Stall::stall(events)));
        assert!(poll_once(call.as_mut()).is_pending());
        std::thread::scope(|threads| threads.spawn(|| panic_message(|| drop(call))).join().unwrap())
    });
    let Poll::Ready(message) = poll_once(pin!(hand_over.handle(Stall, Stalling))) else { panic!() };
    assert!(message.contains("outside its effectful body"));
    assert!(events.take().is_empty());
}

#[test]
fn a_call_that_outlives_its_handler_is_not_touched() {
    let (events, mut stolen) = (Events::default(), None);
    let (link, call) = (std::cell::OnceCell::new(), &mut stolen);
    let body = declare_async::<(Stall,), _, _>(|own| {
        let (link, events) = (link.get_or_init(|| own), &events);
        async move {
            let call: &mut Pin<Box<dyn Future<Output = ()>>> =
                call.insert(Box::pin(step_on!(link, Stall::stall(events))));
            assert!(poll_once(call.as_mut()).is_pending());
        }
    });
    assert!(poll_once(pin!(body.handle(Stall, &mut Stalling))).is_ready());
    assert!(panic_message(|| drop(stolen)).contains("outside its effectful body"));
    assert!(events.take().is_empty());
}

#[test]
fn a_frame_takes_its_calls_to_another_thread() {
    let events = Events::default();
    let mut task = Box::pin(Stall::stall(&events).handle(Stall, Stalling));
    assert!(poll_once(task.as_mut()).is_pending());
    std::thread::scope(|threads| _ = threads.spawn(|| drop(task)));
    assert_eq!(events.take(), ["call"]);
}

#[effect]
trait Signal {
    async fn wait(&self);
    async fn notify_later(&self);
    async fn reset();
    fn notify(&self);
    fn clear();
}

#[derive(Default)]
struct Flag(Cell<bool>);

#[handler]
impl SignalHandler for Flag {
    async fn wait(&self) {
        poll_fn(|_| if self.0.get() { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    async fn notify_later(&self) {
        self.0.set(true);
    }

    async fn reset(&mut self) {
        self.0.set(false);
    }

    fn notify(&self) {
        self.0.set(true);
    }

    fn clear(&mut self) {
        self.0.set(false);
    }
}

#[test]
fn shared_operations_meet_even_while_an_exclusive_one_waits() {
    fn ends(task: impl Future) -> bool {
        let mut task = pin!(task);
        (0..5).any(|_| poll_once(task.as_mut()).is_ready())
    }
    assert!(ends(join(Signal::wait(), Signal::notify()).handle(Signal, Flag::default())));
    let stuck = || join(Signal::wait(), Signal::reset());
    assert!(ends(join(stuck(), Signal::notify_later()).handle(Signal, Flag::default())));
    assert!(!ends(join(Signal::wait(), Signal::clear()).handle(Signal, Flag::default())));
}

#[test]
fn a_waiting_error_outlasts_a_clean_up_that_raises_and_recovers() {
    let second = finally(raise(Failure, "second".into()), raise(Count, 1).map(drop)).catch(Count).map(drop);
    let work = finally(raise(Failure, "first".into()), second).map(|_| ());
    assert_eq!(work.catch(Failure).run(), Err("first".into()));
}

#[effect(resumable)]
trait Wait {
    fn wait();
}

#[test]
fn a_handlers_error_arrives_even_if_its_catch_ends_during_the_clean_up() {
    #[effect]
    trait Disk {
        fn write();
    }

    struct Full;

    #[handler(Raise<Failure>)]
    impl DiskHandler for Full {
        fn write(&mut self) {
            raise(Failure, "full".into()).perform();
        }
    }

    let paused = finally(Disk::write(), Wait::wait()).pause_on(Wait);
    assert_eq!(paused.handle(Disk, Full).catch(Failure).run().err(), Some("full".into()));
}

#[test]
fn a_fiber_sees_only_the_evidence_of_its_last_resume() {
    let work = eff! {
        Wait::wait().perform();
        tell(Log, "late".into()).perform();
    };
    let (Step::Paused(WaitCall::Wait(k)), early) = work.pause_on(Wait).listen(Log).boxed().run() else { panic!() };
    assert_eq!((early, k.resume(()).listen(Log).run().1), (String::new(), "late".into()));
}

#[test]
fn a_forgotten_fiber_runs_nothing() {
    let events = Events::default();
    let mut numbers = Generator::new(eff! {
        let _local = events.guard("local");
        Yield::value(1).perform();
    });
    assert_eq!(numbers.next(), Some(1));
    std::mem::forget(numbers);
    assert!(events.take().is_empty());
}

#[test]
fn a_computation_of_any_size_can_pause() {
    #[effectful(Yield<usize>)]
    fn length<const N: usize>(bytes: [u8; N]) {
        Yield::value(std::hint::black_box(&bytes).len()).perform();
    }
    assert!(Generator::new(length([0; 2000])).eq([2000]));
    assert!(Generator::with_stack(length([0; 70_000]), 0).eq([70_000]));
}

#[test]
fn a_panic_with_a_backtrace_fits_on_the_smallest_stack() {
    let work = eff! {
        Wait::wait().perform();
        panic!("{}", std::backtrace::Backtrace::force_capture().to_string().len().min(1))
    };
    let Step::<_, _, ()>::Paused(WaitCall::Wait(k)) = work.pause_on_stack(Wait, 1).run() else { panic!() };
    assert_eq!(panic_message(|| k.resume(()).run()), "1");
}

/// Runs `work` at the top, or inside the poll of an async body, where a fence is up.
fn performed<A>(is_fenced: bool, work: impl Eff<Effects![], A>) -> A {
    if is_fenced { ready(eff!(async move { work.perform() })) } else { work.run() }
}

#[test]
fn a_fiber_that_moves_with_an_outer_one_pauses_exactly_where_no_closure_is_in_the_way() {
    for choice in 0..8 {
        let [starts_fenced, resumes_fenced, is_in_closure] = [1, 2, 4].map(|bit| choice & bit != 0);
        let inner = eff!({
            Wait::wait().perform();
            if is_in_closure { std::thread::scope(|_| Yield::value(1).perform()) } else { Yield::value(1).perform() }
        });
        let both = inner.pause_on(Yield).map(|step| matches!(step, Step::Paused(_))).pause_on(Wait);
        let Step::Paused(WaitCall::Wait(k)) = performed(starts_fenced, both) else { panic!() };
        let resume = || matches!(performed(resumes_fenced, k.resume(())), Step::Done(true));
        assert!(if is_in_closure { panic_message(resume).contains("cannot pause") } else { resume() }, "{choice}");
    }
}

#[test]
fn a_fiber_that_has_moved_cannot_leave_a_poll_in_the_list() {
    let inner = eff!({
        Wait::wait().perform();
        let pause = || Yield::value(1).perform();
        ready(eff!(async { pause() }));
    });
    let Step::Paused(WaitCall::Wait(k)) = performed(true, inner.pause_on(Yield).map(std::mem::forget).pause_on(Wait))
    else {
        panic!()
    };
    assert!(panic_message(|| k.resume(()).run()).contains("cannot pause"));
}

#[test]
fn an_effect_that_is_written_by_hand_gets_no_frame_on_a_fiber() {
    use graded::__private::{Env, Like, Marker, Member, One, Relay, Uncategorised, Unconcealable};
    use graded::category::{Allow, mark};

    graded::category!(Model);
    struct Forged;

    impl Member for Forged {
        type Key = <Model as Member>::Key;
    }

    impl graded::Effect for Forged {
        type Evidence<'h> = ();
        type Category = Uncategorised;
        type Fallback = Like<Uncategorised>;
        type Exposure = Unconcealable;

        fn shorten<'s, 'h: 's>((): Self::Evidence<'h>) -> Self::Evidence<'s> {}

        fn conjure<'h>() -> Self::Evidence<'h> {}

        fn forward(_: Relay<'_, One<Self>>, _: &mut dyn FnMut(Env<'_, One<Self>>)) {
            panic!("this could have opened a `thread::scope` around the pause");
        }
    }

    impl Marker for Forged {}

    let work = mark(Forged).then(Wait::wait()).pause_on(Wait);
    assert!(matches!(work.allow::<Effects![Forged]>().run(), Step::Paused(_)));
}
