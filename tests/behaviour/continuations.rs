//! One-shot continuations and generators. `.ci/run` also runs these under valgrind.

use crate::support::{Count, Events, Failure, Limit, Lines, Log, Say, Unique};
use graded::combinators::finally;
use graded::control::{Continuation, Generator, PauseOn, Step, Yield, YieldCall};
use graded::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[effect(resumable)]
pub trait Input {
    fn get() -> i32;
}

/// The continuation of a step that must have paused.
fn paused<'k, E, A>(step: Step<'k, Input, E, A>) -> Continuation<'k, Input, i32, E, A> {
    match step {
        Step::Paused(InputCall::Get(k)) => k,
        Step::Done(_) => panic!("expected a pause"),
    }
}

fn done<E, A>(step: Step<'_, Input, E, A>) -> A {
    match step {
        Step::Done(value) => value,
        Step::Paused(_) => panic!("expected the end"),
    }
}

#[effectful(Input)]
fn times_seven() -> i32 {
    Input::get().perform() * 7
}

#[test]
fn the_articles_get_example() {
    let k = paused(times_seven().pause_on(Input).run());
    assert_eq!(done(k.resume(6).run()), 42);
}

#[test]
fn resuming_in_non_tail_position() {
    #[effectful(..E)]
    fn bracketed<E>(step: Step<'_, Input, E, String>, depth: i32) -> String {
        match step {
            Step::Done(text) => text,
            Step::Paused(InputCall::Get(k)) => {
                format!("({})", bracketed(k.resume(depth).perform(), depth + 1).perform())
            }
        }
    }

    let program = eff! { format!("{} {} {}", Input::get().perform(), ask(Limit).perform(), Input::get().perform()) };
    assert_eq!(program.pause_on(Input).bind(|step| bracketed(step, 1)).provide(Limit, 9).run(), "((1 9 2))");
}

#[test]
fn stored_continuations_resume_in_any_order() {
    let stored: Vec<_> = (0..50).map(|_| paused(times_seven().pause_on_stack(Input, 1 << 16).run())).collect();
    assert!(stored.into_iter().rev().zip(0..).all(|(k, n)| done(k.resume(n).run()) == n * 7));
}

#[test]
fn outer_effects_go_to_the_handlers_around_each_resume() {
    #[effectful(..E, Input, Say, Tell<Log>)]
    fn twice<E>(f: impl Fn() -> impl Eff<E, u64>) {
        for _ in 0..2 {
            let n = f().perform();
            Say::line(&n.to_string()).perform();
            tell(Log, n.to_string()).perform();
            Input::get().perform();
        }
    }

    let (mut first, mut second) = (Lines::default(), Lines::default());
    let started = twice(|| put(Count, 1).then(ask(Limit))).pause_on(Input);
    let ((step, log), count) = started.handle(Say, &mut first).provide(Limit, 3).listen(Log).with_state(Count, 0).run();
    assert_eq!((first.0, log, count), (vec!["3".into()], "3".into(), 1));

    let mut count = 0;
    let resumed = paused(step).resume(0).map(drop);
    let ((), log) =
        resumed.with_state_mut(Count, &mut count).provide(Limit, 4).handle(Say, &mut second).listen(Log).run();
    assert_eq!((second.0, log, count), (vec!["4".into()], "4".into(), 1));
}

#[effectful(Input, Raise<Failure>, Tell<Log>)]
fn guarded(events: &Events) -> i32 {
    let _first = events.guard("first");
    let body = eff! {
        let _second = events.guard("second");
        let n = Input::get().perform();
        assert!(n != 13, "unlucky");
        if n < 0 {
            raise(Failure, "negative".into()).perform();
        }
        events.note("resumed");
        n
    };
    finally(body.catch(Count).map(Result::unwrap), tell(Log, "cleaned".into())).perform()
}

fn start(events: &Events) -> Continuation<'_, Input, i32, Effects![Raise<Failure>, Tell<Log>], i32> {
    paused(guarded(events).pause_on(Input).catch(Failure).listen(Log).run().0.unwrap())
}

#[test]
fn an_abort_reaches_an_outer_handler() {
    let events = Events::default();
    let outcome = start(&events).resume(-1).map(done).catch(Failure).listen(Log).run();
    assert_eq!(outcome, (Err("negative".into()), "cleaned".into()));
    assert_eq!(events.take(), ["second", "first"]);
}

#[test]
fn dropping_drops_the_locals_once() {
    let events = Events::default();
    let k = start(&events);
    assert!(events.take().is_empty());
    drop(k);
    assert_eq!(events.take(), ["second", "first"]);

    drop(start(&events).resume(1));
    assert_eq!(events.take(), ["second", "first"]);
}

#[test]
fn cancelling_also_performs_the_clean_ups() {
    let events = Events::default();
    assert_eq!(start(&events).cancel().catch(Failure).listen(Log).run(), (Ok(()), "cleaned".into()));
    assert_eq!(events.take(), ["second", "first"]);
}

#[test]
fn a_clean_up_cannot_pause_a_cancelled_continuation() {
    let program = finally(Input::get(), tell(Log, "a".into()).then(Input::get()).then(tell(Log, "b".into())));
    assert_eq!(program.pause_on(Input).bind(|step| paused(step).cancel()).listen(Log).run().1, "a");
}

#[test]
fn a_panic_propagates_and_drops_both_stacks() {
    let events = Events::default();
    let panic = catch_unwind(AssertUnwindSafe(|| {
        let _waiting = start(&events);
        start(&events).resume(13).map(drop).catch(Failure).listen(Log).run()
    }));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"unlucky"));
    assert_eq!(events.take(), ["second", "first", "second", "first"]);
}

#[test]
fn borrowed_arguments_are_lent_until_the_resume() {
    #[effect(resumable)]
    trait Device {
        fn copy_from(name: &str, token: Unique, buffer: &mut [u8]) -> usize;
        fn log(text: &str);
    }

    let program = eff! {
        let (name, mut buffer) = (String::from("abc"), [0; 4]);
        let length = Device::copy_from(&name, Unique(2), &mut buffer).perform();
        Device::log(std::str::from_utf8(&buffer[..length]).unwrap()).perform();
    };
    let Step::Paused(DeviceCall::CopyFrom(Unique(length), mut k)) = program.pause_on(Device).run() else { panic!() };
    let (name, buffer) = k.borrowed_mut();
    buffer[..3].copy_from_slice(name.as_bytes());
    let Step::Paused(DeviceCall::Log(k)) = k.resume(length as usize).run() else { panic!() };
    assert_eq!(k.borrowed(), "ab");
}

#[test]
fn an_outer_effect_pauses_through_an_inner_continuation() {
    let events = Events::default();
    let outer = || {
        let inner = eff! {
            let _inner = events.guard("inner");
            Yield::value(1).perform();
            Yield::value(Input::get().perform()).perform();
        };
        eff! {
            let (_outer, mut sum) = (events.guard("outer"), 0);
            let mut step = inner.pause_on(Yield).perform();
            while let Step::Paused(YieldCall::Value(n, k)) = step {
                sum += n;
                step = k.resume(()).perform();
            }
            sum
        }
    };
    assert_eq!(done(paused(outer().pause_on(Input).run()).resume(41).run()), 42);
    assert_eq!(events.take(), ["inner", "outer"]);
    drop(outer().pause_on(Input).run());
    assert_eq!(events.take(), ["inner", "outer"]);
}

#[test]
fn the_stack_size_is_configurable() {
    #[effectful(Input)]
    fn deep(depth: u32) -> i32 {
        let ballast = std::hint::black_box([1_u8; 4096]);
        let below = if depth == 0 { Input::get().perform() } else { deep(depth - 1).perform() };
        below + i32::from(std::hint::black_box(&ballast)[0])
    }
    assert_eq!(done(paused(deep(999).pause_on_stack(Input, 32 << 20).run()).resume(0).run()), 1000);
}

#[test]
#[should_panic(expected = "cannot allocate a stack")]
fn a_stack_that_cannot_be_had_is_reported() {
    drop(times_seven().pause_on_stack(Input, usize::MAX).run());
}

#[test]
fn a_generator_is_a_lazy_fused_iterator_that_may_borrow() {
    #[effectful(Yield<&'a str>, State<Count>)]
    fn words<'a>(text: &'a str, events: &Events) {
        let _guard = events.guard("dropped");
        for word in text.split(' ') {
            modify(Count, |count| *count += 1).perform();
            Yield::value(word).perform();
        }
    }

    let (text, events, mut count) = (String::from("a b c"), Events::default(), 0);
    drop(Generator::new(words(&text, &events).with_state(Count, 0)));
    assert!(events.take().is_empty());

    assert!(Generator::new(words(&text, &events).with_state_mut(Count, &mut count)).take(2).eq(["a", "b"]));
    assert_eq!((count, events.take()), (2, vec!["dropped"]));

    let mut all = Generator::new(words(&text, &events).with_state(Count, 0));
    assert_eq!((all.by_ref().count(), all.next()), (3, None));
}

#[test]
fn nested_pauses_keep_the_users_names() {
    struct Answer(u8);

    #[effect(resumable)]
    trait Outer<'k> {
        fn question(text: &'k str) -> Answer;
    }

    #[effect(resumable)]
    trait Inner {
        fn digit() -> u8;
    }

    let inner = eff! { Outer::question("tens").perform().0 * 10 + Inner::digit().perform() };
    let outer = eff! {
        let Step::Paused(InnerCall::Digit(k)) = inner.pause_on(Inner).perform() else { panic!("no pause") };
        k.resume(2).perform()
    };
    let Step::Paused(OuterCall::Question("tens", k)) = outer.pause_on(Outer).run() else { panic!("no question") };
    assert!(matches!(k.resume(Answer(4)).run(), Step::Done(Step::Done(42))));
}
