//! Each `unsafe impl Send` of the async engine: work is `Send` with an `Arc` in that place, and not with an `Rc`.

use crate::support::{Count, Failure};
use graded::effects::BoxHandler;
use graded::prelude::*;
use graded::task::{Timer, finally, join, race};
use std::future::{pending, ready};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// Its own method says `true`, and applies only to a type that is `Send`.
struct Asked<T>(PhantomData<T>);

impl<T: Send> Asked<T> {
    fn is_send(&self) -> bool {
        true
    }
}

trait Otherwise {
    fn is_send(&self) -> bool {
        false
    }
}

impl<T> Otherwise for Asked<T> {}

fn asked<T>(_: impl FnOnce() -> T) -> Asked<T> {
    Asked(PhantomData)
}

/// Builds each expression with `$pointer` as an `Arc`, and then as an `Rc`.
macro_rules! only_with_an_arc {
    ($pointer:ident => $($work:expr),+ $(,)?) => {$({
        let $pointer = || Arc::new(0);
        assert!(asked(|| $work).is_send(), "{}", stringify!($work));
        let $pointer = || Rc::new(0);
        assert!(!asked(|| $work).is_send(), "{}", stringify!($work));
    })+};
}

/// Has a `T` only while it waits, so that nothing but its state machine shows it.
#[effectful(Get<Count>)]
async fn holds<T>(make: fn() -> T) {
    let _held = make();
    get(Count).perform();
}

/// Has no `T` until it gives one.
#[effectful(Get<Count>)]
async fn gives<T>(make: fn() -> T) -> T {
    get(Count).perform();
    make()
}

#[effect]
trait Job {
    async fn run(&self);
}

#[effect]
trait Sink<T> {
    async fn take(&self, value: T);
}

#[effect(send)]
trait Sent {
    async fn run(&self);
}

/// A handler that has a `T` in a field.
struct Owning<T>(T);

#[handler]
impl<T> JobHandler for Owning<T> {
    async fn run(&self) {}
}

/// A handler that is `Send`, and has a `T` only in the future of its method.
struct Making<T>(fn() -> T);

#[handler]
impl<T> JobHandler for Making<T> {
    async fn run(&self) {
        let _held = self.0();
        ready(()).await;
    }
}

#[handler]
impl SentHandler for Owning<()> {
    async fn run(&self) {}
}

#[test]
fn a_body_and_an_operation() {
    only_with_an_arc!(pointer => holds(pointer), Sink::take(pointer()));
}

#[test]
fn a_frame_asks_about_its_work_and_itself() {
    label!(Held<T>: T);

    only_with_an_arc!(pointer =>
        holds(pointer).with_state(Count, 0),
        holds(pointer).catch(Failure).with_state(Count, 0),
        holds(|| ()).provide(Held, pointer()),
        holds(|| ()).provide(Held, pointer()).handle(Job, Owning(())).with_state(Count, 0),
    );
}

#[test]
fn a_handler_asks_about_its_work_itself_and_its_futures() {
    fn answering<T>(held: T) -> impl FnOnce(Owning<()>, ()) {
        move |_, ()| drop(held)
    }

    only_with_an_arc!(pointer =>
        holds(pointer).handle(Job, Owning(())),
        holds(pointer).handle(Job, Owning(())).handle(Sent, Owning(())),
        Job::run().handle(Job, Owning(pointer())),
        Job::run().handle(Job, Owning(pointer())).handle(Sent, Owning(())).catch(Failure),
        Job::run().handle(Job, Making(pointer)),
        Job::run().handle(Job, Making(pointer)).handle(Sent, Owning(())).catch(Failure),
        Job::run().handle_with(Job, Making(pointer), |_, ()| ()),
        Job::run().handle_with(Job, Owning(()), answering(pointer())),
    );
}

#[test]
fn a_boxed_handler_whose_futures_are_unknown_is_not_send() {
    let local = || Job::run().handle(Job, BoxHandler::<Job>::new(Owning(())));
    let promised = || Sent::run().handle(Sent, BoxHandler::<Sent>::new(Owning(())));
    assert_eq!((asked(local).is_send(), asked(promised).is_send()), (false, true));

    let (local, promised) = (BoxHandler::<Job>::new(Owning(())), BoxHandler::<Sent>::new(Owning(())));
    assert_eq!(
        (asked(|| JobHandler::run(&local)).is_send(), asked(|| SentHandler::run(&promised)).is_send()),
        (false, true)
    );
}

#[test]
fn a_step_asks_about_its_task() {
    #[effectful(Get<Count>)]
    async fn in_line<T>(make: fn() -> T) {
        holds(make).perform();
    }

    #[effectful(Get<Count>)]
    async fn whole<T>(make: fn() -> T) {
        holds(make).map(drop).perform();
    }

    #[effectful(Get<Count>)]
    async fn in_a_block<T>(make: fn() -> T) {
        async { holds(make).perform() }.await;
    }

    #[effectful(Get<Count>)]
    async fn in_a_macro<T>(make: fn() -> T) {
        assert_eq!(holds(make).perform(), ());
    }

    #[effectful(Get<Count>)]
    async fn opaque<T>(make: fn() -> T) -> impl Copy {
        holds(make).perform();
    }

    #[effectful(Get<Count>)]
    async fn unnamed<T>(make: fn() -> T) {
        opaque(make).perform();
    }

    only_with_an_arc!(pointer => in_line(pointer), whole(pointer), in_a_block(pointer), in_a_macro(pointer), unnamed(pointer));
}

#[test]
fn a_combinator_asks_about_each_part_and_each_output() {
    only_with_an_arc!(pointer =>
        finally(holds(pointer), pure(())),
        finally(pure(()), holds(pointer)),
        finally(gives(pointer), pure(())),
        finally(pure(pointer()).map(drop), pure(())),
        join(holds(pointer), pure(())),
        join(pure(()), holds(pointer)),
        join(gives(pointer), pure(())),
        join(pure(()), gives(pointer)),
        race(gives(pointer), pending()),
    );
}

#[test]
fn a_timeout_asks_about_its_work_and_its_output() {
    #[effectful(Get<Count>, Timer)]
    async fn of_work<T>(make: fn() -> T) {
        _ = Timer::timeout(Duration::ZERO, holds(make)).perform();
    }

    #[effectful(Get<Count>, Timer)]
    async fn of_output<T>(make: fn() -> T) {
        _ = Timer::timeout(Duration::ZERO, gives(make)).perform();
    }

    only_with_an_arc!(pointer => of_work(pointer), of_output(pointer), Timer::timeout(Duration::ZERO, holds(pointer)));
}
