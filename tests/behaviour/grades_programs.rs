//! What a graded program needs: loops, forks, recursion, handlers, seals and async steps.

use crate::support::{Count, Failure, Limit, Lines, Log, Say};
use graded::instances::cost::{Cost, tick};
use graded::instances::grade::{AtMost, Fork, Grade, Grading, Joined, Repeated, Sequenced, WithGrade};
use graded::instances::loops::{Bounded, fold, for_each, try_fold};
use graded::instances::protocol::{self, Move, Moves, Stay};
use graded::instances::typestate;
use graded::prelude::*;
use graded::typenum::{B0, B1, Or, U0, U1, U2, U3, U4, U7, U9, U1000};
use graded::{Protect, assert_laws};
use std::ops::BitOr;
use std::ops::ControlFlow::{Break, Continue};

enum Shut {}
enum Open {}

type Door = Moves<()>;
type Logs = Effects![Tell<Log>];

const DOOR: Door = Moves(());

fn moved<From, To>(name: &str) -> WithGrade<Door, Move<From, To>, impl Eff<Logs, ()> + use<From, To>> {
    WithGrade::new(DOOR, tell(Log, format!("{name} ")))
}

fn open(is_locked: bool) -> Fork<Door, Move<Shut, Open>, Move<Shut, Shut>, impl Eff<Logs, Result<u8, &'static str>>> {
    Fork::new(DOOR, tell(Log, "try ".into()).map(move |()| if is_locked { Err("locked") } else { Ok(2) }))
}

#[test]
fn each_arm_of_a_fork_goes_on_from_its_own_state_and_a_loop_keeps_one() {
    let visit = |is_locked| {
        let inside = |guests| {
            do_! {
                for guest in 0..guests {
                    if guest > 0 { _ <- moved::<Open, Open>("and"); }
                    moved::<Open, Open>(&guest.to_string());
                }
                moved::<Open, Shut>("shut")
            }
        };
        open(is_locked)
            .either(inside, |why| tell(Log, why.into()))
            .release::<Move<Shut, Shut>>(DOOR)
            .listen(Log)
            .run()
            .1
    };
    assert_eq!([visit(false), visit(true)], ["try 0 and 1 shut ", "try locked"]);
}

#[test]
fn a_fork_costs_what_its_dearer_way_does() {
    let lookup = Fork::<_, U1, U3, _>::new(Cost(()), pure(Ok::<u8, ()>(1)));
    let work: WithGrade<Cost, U4, _> = lookup.either(|n| do_! { tick(()); tick(n) }, |()| tick(0));
    assert_eq!(work.within::<U4>().run(), 1);
}

#[test]
fn rounds_multiply_a_cost_and_never_exceed_their_bound() {
    let inner = |_| for_each(Bounded::<U3, _>::first(0..), |_| do_! { tick(()); modify(Count, |count| *count += 1) });
    let nested: WithGrade<Cost, U7, _> = do_! { for_each(Bounded::<U2, _>::first(0..), inner); tick(()) };
    assert_eq!(nested.within::<U7>().with_state(Count, 0).run().1, 6);

    let free: WithGrade<Cost, U0, _> =
        fold(1..=100_000, 0, |sum, n: u64| WithGrade::<Cost, U0, _>::new(Cost(()), pure(sum + n)));
    assert_eq!(free.within::<U0>().run(), 5_000_050_000);

    let search = |wanted| {
        try_fold(Bounded::<U1000, _>::first(1..), 0, move |_, n| tick(if n == wanted { Break(n) } else { Continue(n) }))
    };
    assert_eq!([4, 1001].map(|wanted| search(wanted).within::<U1000>().run()), [Break(4), Continue(1000)]);
}

#[test]
fn an_abort_ends_a_loop_and_a_for_needs_no_grade() {
    let work = do_! {
        for n in 1.. {
            count <- get(Count);
            if count > 5 { raise(Failure, count.to_string()) };
            put(Count, count + n)
        }
    };
    assert_eq!(work.catch(Failure).with_state(Count, 0).run(), (Err("6".into()), 6));
}

#[test]
fn a_loop_that_only_compares_stays_plain_rust() {
    let work = do_! {
        let mut below = 0;
        for n in -3..0 { if n<-1 { below += 1; } }
        pure(below)
    };
    assert_eq!(work.run(), 2);
}

#[test]
fn a_boxed_protocol_can_recurse() {
    fn nest(depth: u8) -> WithGrade<Door, Move<Shut, Shut>, BoxEff<'static, Effects![Tell<Log>, Ask<Limit>], u8>> {
        let steps = do_! {
            if depth == 0 {
                pure(0)
            } else {
                moved::<Shut, Open>("(");
                moved::<Open, Shut>(")");
                nest(depth - 1).map(|below| below + 1)
            }
        };
        steps.sub().boxed()
    }
    assert_eq!(nest(2).release::<Move<Shut, Shut>>(DOOR).listen(Log).provide(Limit, 0).run(), (2, "( ) ( ) ".into()));
}

#[test]
fn handlers_that_stop_no_abort_go_around_every_kind_of_protocol() {
    let work = || do_! { limit <- ask(Limit); put(Count, limit); Say::line("in") };
    let mut lines = Lines::default();

    let graded = WithGrade::<_, Move<Shut, Open>, _>::new(DOOR, work()).provide(Limit, 1).with_state(Count, 0);
    assert_eq!(graded.handle(Say, &mut lines).release::<Move<Shut, Open>>(DOOR).run(), ((), 1));

    let keyless = protocol::step::<Shut, Open, _>(work()).provide(Limit, 2).with_state(Count, 0);
    assert_eq!(keyless.handle(Say, &mut lines).complete::<Shut, Open>().run(), ((), 2));

    let changing = do_! { work(); typestate::put::<u8, _>("two") }.provide(Limit, 3).with_state(Count, 0);
    assert_eq!(changing.handle(Say, &mut lines).map(|((), count)| count).starting_from(0).run(), (3, "two"));

    assert_eq!(lines.0.len(), 3);
    assert_eq!(WithGrade::<_, Stay, _>::new(DOOR, pure(4)).release::<Stay>(DOOR).run(), 4);
}

#[test]
fn generic_code_needs_only_the_sum_of_two_moves() {
    use graded::instances::protocol::{Protocol, Protocols};
    use graded::monad::Plus;

    fn both<I, J>(
        first: Protocol<I, impl Eff<Logs, ()>>,
        second: Protocol<J, impl Eff<Logs, ()>>,
    ) -> Protocol<<Protocols as Plus<I, J>>::Sum, impl Eff<Logs, ()>>
    where
        Protocols: Plus<I, J>,
    {
        do_! { first; second }
    }
    let visit = both(
        protocol::step::<Shut, Open, _>(tell(Log, "a".into())),
        protocol::step::<Open, Shut, _>(tell(Log, "b".into())),
    );
    assert_eq!(visit.complete::<Shut, Shut>().listen(Log).run().1, "ab");
}

#[test]
fn a_sealed_effect_passes_the_handlers_of_other_code() {
    struct Key;
    let step = WithGrade::<_, Stay, _>::new(DOOR, modify(Count, |count| *count += 1).seal::<State<Count>, _>(Key));
    let meddled = do_! { step; put(Count, 50) }.with_state(Count, 0).release::<Stay>(DOOR);
    assert_eq!(meddled.unseal::<State<Count>, _>(Key).with_state(Count, 7).run(), (((), 50), 8));
}

/// A user's own grade.
struct Secrecy;

impl Grade for Secrecy {
    type Unit = B0;
}

impl<F: BitOr<G>, G> Sequenced<F, G> for Secrecy {
    type Out = Or<F, G>;
}

impl<F: BitOr<G>, G> Joined<F, G> for Secrecy {
    type Out = Or<F, G>;
}

impl<F, Times> Repeated<F, Times> for Secrecy {
    type Out = F;
}

impl<F> AtMost<F, B1> for Secrecy {}

#[test]
fn a_users_grade_says_what_a_loop_does() {
    let total: WithGrade<Secrecy, B1, _> = fold(1..4, 0, |sum, n| WithGrade::<_, B1, _>::new(Secrecy, pure(sum + n)));
    assert_eq!(total.release::<B1>(Secrecy).run(), 6);
}

/// Checks the laws for three steps of `$grade`, with the given indices. `$run` runs what `$lift` makes.
macro_rules! laws {
    ($lift:expr, $run:expr; $grade:ty = $key:expr; $m:ty, $f:ty, $g:ty => $limit:ty) => {
        for value in 0..20_u64 {
            let step = |n: u64| tell(Log, n.to_string()).then(modify(Count, move |count| std::mem::replace(count, *count * 2 + n)));
            assert_laws! {
                monad: Grading<$grade>,
                value: value,
                m: WithGrade::<$grade, $m, _>::new($key, $lift(step(value))),
                f: move |n: u64| WithGrade::<$grade, $f, _>::new($key, step(n + 1)),
                g: move |n: u64| WithGrade::<$grade, $g, _>::new($key, $lift(step(n + 2))),
                observe: |m| $run(m.release::<$limit>($key).with_state(Count, 1).listen(Log)),
            }
        }
    };
    ($lift:expr, $run:expr) => {
        laws!($lift, $run; Cost = Cost(()); U1, U2, U3 => U9);
        laws!($lift, $run; Door = DOOR; Move<Shut, Shut>, Stay, Move<Shut, Shut> => Move<Shut, Shut>);
        laws!($lift, $run; Secrecy = Secrecy; B0, B1, B0 => B1);
        laws!($lift, $run; (Door, Cost) = (DOOR, Cost(())); (Stay, U1), (Move<Open, Open>, U0), (Stay, U2) => (Move<Open, Open>, U9));
    };
}

#[test]
fn the_laws_hold_for_every_grade() {
    laws!(std::convert::identity, Computation::run);
}

#[cfg(feature = "tokio")]
mod in_tasks {
    use super::*;
    use graded::task::{Async, Task, Timer, VirtualTime, finally};
    use std::time::Duration;

    fn later<M: Computation>(work: M) -> Async<impl Task<Effects = M::Effects, Output = M::Output>> {
        fn converted<M: graded::task::Awaitable>(work: M) -> Async<impl Task<Effects = M::Index, Output = M::Value>> {
            work.map(|value| value)
        }
        converted(work)
    }

    #[test]
    fn the_laws_hold_for_async_steps() {
        for value in 0..20_u64 {
            let step = |n: u64| later(tell(Log, n.to_string()).map(move |()| n * 2));
            let charged = move |n: u64| WithGrade::<Cost, U1, _>::new(Cost(()), step(n));
            assert_laws! {
                monad: Grading<Cost>, value: value, m: charged(value), f: charged, g: charged,
                observe: |m| futures::executor::block_on(m.within::<U3>().listen(Log)),
            }
        }
    }

    fn call(n: u64) -> WithGrade<Cost, U1, Async<impl Task<Effects = Effects![Timer, Tell<Log>], Output = u64>>> {
        let work = finally(Timer::sleep(Duration::from_secs(1)), tell(Log, format!("{n} ")));
        WithGrade::new(Cost(()), work.map(move |()| n))
    }

    #[tokio::test]
    async fn async_and_ordinary_steps_mix_in_binds_branches_and_loops() {
        let work = do_! {
            limit <- ask(Limit);
            first <- if limit > 0 { call(limit) } else { tick(0) };
            Timer::sleep(Duration::from_secs(1));
            fold(Bounded::<U3, _>::first(1..), first, |sum, n| call(n).map(move |n| sum + n))
        };
        let work = work.provide(Limit, 7).release::<U4>(Cost(())).listen(Log).with_runtime(VirtualTime::new());
        assert_eq!(tokio::spawn(work).await.unwrap(), (13, "7 1 2 3 ".into()));
    }

    #[tokio::test]
    async fn nothing_after_a_step_runs_once_it_is_cancelled() {
        let slow = finally(pure(()), Timer::sleep(Duration::from_secs(2)));
        let went_on = &std::cell::Cell::new(false);
        let work = do_! { slow; went_on.set(true); call(1) };
        let timed = Timer::timeout(Duration::from_secs(1), work.within::<U1>());
        assert!(timed.listen(Log).with_runtime(VirtualTime::new()).await.0.is_err() && !went_on.get());
    }

    #[tokio::test]
    async fn a_cancelled_loop_cleans_up_its_round_and_starts_no_other() {
        let work = do_! { for n in Bounded::<U9, _>::first(1..) { _ <- call(n); } call(0) };
        let timed = Timer::timeout(Duration::from_millis(2500), work.within::<U1000>());
        let (outcome, log) = timed.listen(Log).with_runtime(VirtualTime::new()).await;
        assert_eq!((outcome.is_err(), &*log), (true, "1 2 3 "));
    }
}
