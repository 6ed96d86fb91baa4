//! Grades together with effect sets, state whose type changes, and lazy monads.

use crate::support::{Count, Failure, Limit, Lines, Log, Say, holds};
use graded::effects::{Reads, Writes};
use graded::instances::cost::{Cost, tick};
use graded::instances::grade::{Grading, WithGrade};
use graded::instances::lazy::{Deferring, Lazy, LazyMonad};
use graded::instances::protocol::{Move, Moves};
use graded::instances::typestate::{self, Changes};
use graded::monad::sub;
use graded::prelude::*;
use graded::set::{HCons, HNil, IsSet, One};
use graded::typenum::{U1, U2, U3, U5};
use graded::{assert_laws, record};
use static_assertions::assert_type_eq_all;

fn charged<M: Computation>(work: M) -> WithGrade<Cost, U1, M> {
    WithGrade::new(Cost(()), work)
}

#[test]
fn costs_add_up_among_effects_and_branches_take_the_dearer() {
    let work = |is_long: bool| {
        do_! {
            n <- tick(1);
            tell(Log, "a".into());
            if is_long { charged(put(Count, n)); tick(n + 1) } else { ask(Limit) }
        }
    };
    let _: WithGrade<Cost, U3, _> = work(true);
    assert_effects!(work(true).within::<U3>(), [Tell<Log>, Put<Count>, Ask<Limit>]);
    let run = |is_long| work(is_long).within::<U5>().provide(Limit, 9).with_state(Count, 0).listen(Log).run();
    assert_eq!([run(true), run(false)], [((2, 1), "a".into()), ((9, 0), "a".into())]);
}

#[test]
fn a_grade_takes_no_room() {
    let (plain, graded) = (do_! { n <- pure(1); put(Count, n) }, do_! { n <- tick(1); put(Count, n) });
    assert_eq!(size_of_val(&graded), size_of_val(&plain));
}

#[test]
fn handlers_and_polymorphic_steps_keep_the_cost() {
    let mut lines = Lines::default();
    let each = charged(graded::combinators::for_each(["a", "b"], Say::line));
    let failing = do_! { each; raise(Failure, "no".into()); tick(()) };
    let handled: WithGrade<Cost, U2, _> = failing.catch(Failure).handle(Say, &mut lines);
    let widened = sub::<(U5, Effects![Ask<Limit>]), _>(handled);
    assert_eq!(widened.within::<U5>().provide(Limit, 0).run(), Err("no".into()));
    assert_eq!(lines.0, ["a", "b"]);
}

#[test]
fn a_protocol_and_a_cost_are_checked_together() {
    enum Shut {}
    enum Ajar {}
    type Door = Moves<()>;

    let open = WithGrade::<_, Move<Shut, Ajar>, _>::new(Moves(()), tell(Log, "open ".into()));
    let shut = WithGrade::<_, (Move<Ajar, Shut>, U1), _>::new((Moves(()), Cost(())), tell(Log, "shut".into()));
    let visit = do_! { open.beside::<Cost>(); n <- tick(7).beside::<Door>().swap(); shut; pure(n) };
    let costed = visit.release_first::<Move<Shut, Shut>>(Moves(()));
    assert_eq!(costed.within::<U2>().listen(Log).run(), (7, "open shut".into()));
}

#[test]
fn the_type_of_a_state_changes_among_effects() {
    let work = |is_loud: bool| {
        do_! {
            n <- typestate::get::<u64>();
            tell(Log, n.to_string());
            typestate::put("n".repeat(n as usize));
            if is_loud { typestate::modify(|text: String| text.to_uppercase()) } else { pure(()) };
            typestate::change(|text: String| asks(Limit, |limit| (*limit, text.into_bytes())))
        }
    };
    let run = |is_loud| work(is_loud).starting_from(2).provide(Limit, 5).listen(Log).run();
    assert_eq!([run(true), run(false)], [((5, b"NN".to_vec()), "2".into()), ((5, b"nn".to_vec()), "2".into())]);
}

#[test]
fn an_extensible_state_gains_and_loses_fields() {
    let work = do_! {
        typestate::with_field(Count, |count| pure(((), count + 1)));
        count <- typestate::remove(Count);
        typestate::insert(Log, count.to_string())
    };
    assert_eq!(work.starting_from(record![Count = 1, Limit = 9]).run().1, record![Log = "2".into(), Limit = 9]);
}

enum Counter {}

impl<'a> LazyMonad<'a> for Counter {
    type Of<A> = Box<dyn FnOnce(u64) -> (A, u64) + 'a>;

    fn pure<A: 'a>(value: A) -> Self::Of<A> {
        Box::new(|state| (value, state))
    }

    fn bind<A: 'a, B: 'a>(first: Self::Of<A>, rest: impl FnOnce(A) -> Self::Of<B> + 'a) -> Self::Of<B> {
        Box::new(|state| {
            let (value, state) = first(state);
            rest(value)(state)
        })
    }
}

#[test]
fn the_laws_hold() {
    let add = |n: u64| Lazy::<Counter, u64>::new(Box::new(move |state| (state, state * 2 + n)));
    let step =
        |n: u64| typestate::change(move |state: u64| tell(Log, n.to_string()).map(move |()| (state, state * 2 + n)));
    for value in 0..20_u64 {
        assert_laws! {
            monad: Grading<Cost>,
            value: value,
            m: charged(get(Count)),
            f: |n: u64| do_! { tick(()); modify(Count, move |count| std::mem::replace(count, n + 1)) },
            g: |n: u64| charged(tell(Log, n.to_string())),
            observe: |m| m.within::<U3>().with_state(Count, 7).listen(Log).run(),
        }
        assert_laws! {
            monad: Changes, value: value, m: step(value), f: step, g: |n: u64| typestate::modify(move |state: u64| (state, n)),
            observe: |m| m.starting_from(3).listen(Log).run(),
        }
        assert_laws! {
            monad: Deferring<'_, Counter>, value: value, m: add(value), f: add, g: add,
            observe: |m| m.into_inner()(3),
        }
    }
}

#[test]
fn only_a_sorted_list_without_repeats_is_a_set() {
    type Pair<A, B> = HCons<A, One<B>>;
    assert!(holds!(HNil: IsSet) && holds!(Effects![Say, State<Count>, Ask<Limit>, Get<Limit>]: IsSet));
    assert_ne!(holds!(Pair<Say, Get<Count>>: IsSet), holds!(Pair<Get<Count>, Say>: IsSet));
    assert!(!holds!(Pair<Say, Say>: IsSet) && !holds!(Pair<Get<Count>, Put<Count>>: IsSet));
    assert!(
        !holds!(HCons<Get<Count>, Pair<Say, Say>>: IsSet) && !holds!(HCons<Say, Pair<Get<Count>, Get<Count>>>: IsSet)
    );

    type Mixed = Effects![State<Count>, Get<Limit>, Put<Failure>, Ask<Limit>, Tell<Log>];
    assert_type_eq_all!(Reads<Mixed>, Effects![Get<Count>, Get<Limit>, Ask<Limit>]);
    assert_type_eq_all!(Writes<Mixed>, Effects![Put<Count>, Put<Failure>, Tell<Log>]);
    assert_type_eq_all!(Union<Reads<Mixed>, Writes<Mixed>>, Mixed);
}
