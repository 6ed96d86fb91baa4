//! The three laws for every instance, on seeded inputs.

use crate::support::{Count, Failure, Log};
use graded::control::search::{Search, Searching, choose};
use graded::frunk::hlist;
use graded::instances::stencil::{Boundary, Stencil, Stencils, ix};
use graded::instances::{counter, maybe, plain, protocol, read_once, update, vector, write_once};
use graded::monad::{Bind, Graded, GradedMonad, Plus, Then};
use graded::prelude::*;
use graded::typenum::{N1, P1, P2, U9};
use graded::{Effectful, assert_laws, vector};

fn inputs() -> impl Iterator<Item = [u64; 4]> {
    let mut random = fastrand::Rng::with_seed(2014);
    (0..200).map(move |_| std::array::from_fn(|_| random.u64(..8)))
}

#[test]
fn eff_obeys_the_laws() {
    for [value, start, step, limit] in inputs() {
        assert_laws! {
            monad: Effectful,
            value: value,
            m: modify(Count, move |count| std::mem::replace(count, step)),
            f: move |n: u64| eff!(move {
                tell(Log, format!("f{n}")).perform();
                if n > limit {
                    raise(Failure, n.to_string()).perform();
                }
                n + get(Count).perform()
            }),
            g: move |n: u64| tell(Log, format!("g{n}")).then(put(Count, n * step)),
            observe: |m| m.catch(Failure).with_state(Count, start).listen(Log).run(),
        }
    }
}

#[test]
fn search_obeys_the_laws() {
    for [value, a, b, c] in inputs() {
        assert_laws! {
            monad: Searching,
            value: value,
            m: choose(a..b),
            f: move |n: u64| do_! { tell(Log, format!("f{n}")); choose(c..n) },
            g: move |n: u64| do_! { m <- choose([n, n + 1]); modify(Count, move |count| { *count += m; *count }) },
            observe: |m| m.all().with_state(Count, 0).listen(Log).run(),
        }
    }
}

#[test]
fn ordinary_monads_obey_the_laws() {
    for [value, a, b, c] in inputs() {
        assert_laws! {
            monad: plain::Options, value: value, m: a.checked_sub(2),
            f: move |n: u64| n.checked_sub(b), g: move |n: u64| c.checked_div(n), observe: |m| m,
        }
        assert_laws! {
            monad: plain::Results<u64>, value: value, m: a.checked_sub(2).ok_or(a),
            f: move |n: u64| n.checked_sub(b).ok_or(n), g: move |n: u64| c.checked_div(n).ok_or(c), observe: |m| m,
        }
        assert_laws! {
            monad: plain::Lists, value: value, m: Vec::from_iter(0..a),
            f: move |n: u64| Vec::from_iter(n..b), g: move |n: u64| vec![n, c], observe: |m| m,
        }
    }
}

#[test]
fn the_other_instances_obey_the_laws() {
    for [value, a, b, c] in inputs() {
        assert_laws! {
            monad: counter::Counting, value: value, m: counter::tick(a),
            f: move |n: u64| do_! { counter::tick(()); counter::tick(n + b) }, g: move |n: u64| counter::tick(n * c),
            observe: |m| (m.cost(), m.within::<U9>()),
        }
        assert_laws! {
            monad: vector::Vectors, value: value, m: vector![a, b],
            f: move |n: u64| vector![n, n + 1, c], g: move |n: u64| vector![n * b, n], observe: |m| m.into_vec(),
        }
        assert_laws! {
            monad: update::Updating, value: value, m: do_! { update::put("first"); pure(a) },
            f: move |n: u64| do_! { update::put(n + b); pure(n) }, g: move |n: u64| update::Updating::pure(n * c),
            observe: |m| m.run(),
        }
        assert_laws! {
            monad: write_once::WritingOnce, value: value, m: do_! { write_once::put("first"); pure(a) },
            f: move |n: u64| do_! { write_once::put(n + b); pure(n) }, g: move |n: u64| write_once::put([n, c]),
            observe: |m| m.run(),
        }
        assert_laws! {
            monad: maybe::Maybes, value: value, m: maybe::just(a),
            f: move |n: u64| maybe::perhaps(n.checked_sub(b)), g: move |n: u64| maybe::just(n * c),
            observe: |m| m.into_option(),
        }
        assert_laws! {
            monad: read_once::ReadingOnce, value: value, m: read_once::ask::<u64>(),
            f: move |n: u64| do_! { m <- read_once::ask::<u64>(); pure(n * 8 + m) },
            g: move |n: u64| read_once::ReadingOnce::pure(n + c),
            observe: |m| m.run(Inputs::from([a, b])),
        }
        assert_laws! {
            monad: Stencils<u64>, value: value, m: ix(N1::new()),
            f: move |n: u64| do_! { m <- ix(P1::new()); pure(n * 8 + m) },
            g: move |n: u64| do_! { m <- ix(P2::new()); pure(n * 8 + m) },
            observe: |m| exact(m).apply(&[a, b, c], &Boundary::Wrap),
        }
        assert_laws! {
            monad: protocol::Protocols, value: value, m: protocol::step::<u8, u8, _>(get(Count)),
            f: move |n: u64| protocol::step::<u8, u8, _>(put(Count, n + b).map(move |()| n)),
            g: move |n: u64| protocol::step::<u8, u8, _>(modify(Count, move |count| *count * n)),
            observe: |m| m.complete::<u8, u8>().with_state(Count, a).run(),
        }
    }
}

/// A stencil at the shape that its index says.
fn exact<S, M>(stencil: M) -> impl Stencil<u64, S, u64>
where
    S: graded::instances::stencil::Shape,
    M: Graded<Index = S> + Stencil<u64, S, u64>,
{
    stencil
}

/// As many inputs as a reader takes.
trait Inputs {
    fn from(values: [u64; 2]) -> Self;
}

impl Inputs for graded::frunk::HList![u64] {
    fn from([first, _]: [u64; 2]) -> Self {
        hlist![first]
    }
}

impl Inputs for graded::frunk::HList![u64, u64] {
    fn from([first, second]: [u64; 2]) -> Self {
        hlist![first, second]
    }
}

/// Counts its binds, which no monad can.
enum Lawless {}

#[derive(Debug, PartialEq)]
struct Binds<A>(A, u8);

impl<A> Graded for Binds<A> {
    type Monad = Lawless;
    type Index = ();
    type Value = A;
}

impl GradedMonad for Lawless {
    type Unit = ();
    type Pure<A> = Binds<A>;

    fn pure<A>(value: A) -> Binds<A> {
        Binds(value, 0)
    }
}

impl Plus<(), ()> for Lawless {
    type Sum = ();
}

impl<A, B, K: Then<A, Next = Binds<B>>> Bind<Binds<A>, Binds<B>, K> for Lawless {
    type Output = Binds<B>;

    fn bind(first: Binds<A>, rest: K) -> Binds<B> {
        let Binds(value, binds) = rest.resume(first.0);
        Binds(value, first.1 + binds + 1)
    }
}

#[test]
#[should_panic(expected = "the law of left identity does not hold")]
fn the_check_catches_a_broken_instance() {
    assert_laws! { monad: Lawless, value: 1, m: Binds(1, 0), f: Lawless::pure, g: Lawless::pure, observe: |m| m }
}
