//! How async work finds its handlers: in a stack, through callees that are awaited in line, and across waits.

use crate::support::{Count, Events, Failure, Limit, Log, panic_message, poll_once};
use futures::executor::block_on;
use graded::prelude::*;
use graded::task::{finally, race};
use std::future::{pending, poll_fn};
use std::pin::pin;
use std::task::Poll;

async fn wait_once() {
    let mut has_waited = false;
    poll_fn(|cx| {
        cx.waker().wake_by_ref();
        if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

/// Answers with its text.
struct Fixed(&'static str);

/// Puts its text in front of the answer of the next handler.
struct Prefix(&'static str);

macro_rules! effects {
    ($($effect:ident $handler:ident)*) => {$(
        #[effect]
        trait $effect {
            async fn name(&self) -> String;
        }

        #[handler]
        impl $handler for Fixed {
            async fn name(&self) -> String {
                wait_once().await;
                self.0.into()
            }
        }

        #[handler($effect)]
        impl $handler for Prefix {
            async fn name(&self) -> String {
                wait_once().await;
                self.0.to_owned() + &$effect::name().perform()
            }
        }
    )*};
}

effects!(A AHandler B BHandler C CHandler D DHandler E EHandler);

#[effectful(A, B, C, D, E, State<Count>, Ask<Limit>, Raise<Failure>)]
async fn names() -> [String; 5] {
    let names =
        [A::name().perform(), B::name().perform(), C::name().perform(), D::name().perform(), E::name().perform()];
    let count = modify(Count, |count| std::mem::replace(count, *count + 1)).perform();
    if count == ask(Limit).perform() {
        raise(Failure, names.join(" ")).perform();
    }
    names
}

/// The stack has enough handlers to be searched by a hash table, and more nodes than fit beside its frames.
#[test]
fn each_operation_reaches_the_nearest_handler_of_a_long_stack() {
    let run = |limit| {
        let inner = names().handle(A, Prefix("1")).handle(C, Prefix("2")).with_state(Count, 7).handle(A, Prefix("3"));
        let middle = inner.handle(B, Fixed("b")).handle(B, Fixed("hidden")).catch(Failure).handle(C, Fixed("c"));
        let outer = middle.provide(Limit, limit).handle(D, Fixed("d")).handle(E, Prefix("4")).handle(A, Fixed("a"));
        block_on(outer.handle(E, Fixed("e")).provide(Limit, 7))
    };
    assert_eq!(run(0), Ok((["13a", "b", "2c", "d", "4e"].map(String::from), 8)));
    assert_eq!(run(7), Err("13a b 2c d 4e".into()));
}

#[test]
fn a_stack_inside_a_body_goes_on_to_the_handlers_outside() {
    #[effectful(A, B)]
    async fn nested(depth: u32) -> String {
        match depth {
            0 => A::name().perform() + &B::name().perform(),
            _ => nested(depth - 1).pinned().handle(A, Prefix("<")).perform() + &A::name().perform(),
        }
    }

    assert_eq!(block_on(nested(2).handle(A, Fixed("a")).handle(B, Fixed("b"))), "<<ab<aa");
}

/// Its frames are on the heap.
#[test]
fn a_stack_may_move_between_polls() {
    let work = eff!(async { A::name().perform() + &A::name().perform() }).handle(A, Fixed("a"));
    let mut places = vec![work];
    assert!(poll_once(std::pin::Pin::new(&mut places[0])).is_pending());
    assert_eq!(block_on(Box::new(places.remove(0))), "aa");
}

#[test]
fn a_handler_that_panics_is_dropped_after_its_call_and_the_work() {
    struct Panicking<'a>(&'a Events, #[expect(dead_code, reason = "only its drop matters")] crate::support::Guard);

    #[handler]
    impl AHandler for Panicking<'_> {
        async fn name(&self) -> String {
            let _guard = self.0.guard("call");
            wait_once().await;
            panic!("broken")
        }
    }

    let events = Events::default();
    let work = eff!(async {
        let _guard = events.guard("work");
        A::name().perform()
    });
    let handled = work.handle(A, Prefix("")).handle(A, Panicking(&events, events.guard("handler")));
    assert_eq!(panic_message(|| block_on(handled)), "broken");
    assert_eq!(events.take(), ["call", "work", "handler"]);
}

/// Generic code cannot tell that its future is one of ours.
#[test]
fn a_computation_that_is_raced_as_a_future_still_runs_its_clean_up() {
    fn lose(future: impl Future<Output = ()>) -> impl Future<Output = ()> {
        race(future, wait_once())
    }

    let events = Events::default();
    let clean_up = eff!(async {
        wait_once().await;
        events.note("cleaned");
    });
    block_on(lose(finally(eff!(async { pending::<()>().await }), clean_up)));
    assert_eq!(events.take(), ["cleaned"]);
}

#[test]
#[cfg(believes_trait_objects)]
fn work_with_a_generic_index_can_be_a_branch() {
    use graded::task::{Async, Task, join};

    fn alone<T: Task<Effects: graded::Combine<Effects![]>, Output = u8>>(work: Async<T>) -> impl Sized {
        join(work, pure(()))
    }

    fn without_effects(work: impl graded::task::AsyncEff<Effects![], u8>) -> (u8, u8) {
        block_on(join(work, pure(2)))
    }

    drop(alone(eff!(async { 1 })));
    assert_eq!(without_effects(eff!(async { 1 })), (1, 2));
}

/// While the callee runs, nothing polls the caller's block. A cancellation must reach the callee's clean-up all the same.
#[test]
fn a_callee_in_line_is_cancelled_beside_a_block_that_its_caller_has_left() {
    #[effectful(Tell<Log>)]
    async fn guarded(name: &'static str) {
        finally(eff!(async { pending::<()>().await }), tell(Log, name.into())).perform();
    }

    #[effectful(Tell<Log>)]
    async fn caller() {
        let mut block = pin!(async { guarded("block").perform() });
        assert!(futures::poll!(block.as_mut()).is_pending());
        guarded("callee").perform();
    }

    assert_eq!(block_on(race(caller(), wait_once()).listen(Log)).1, "callee");
}
