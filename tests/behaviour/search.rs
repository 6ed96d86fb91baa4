//! Choice and failure.

use crate::support::{Count, Events, Failure, Lines, Log, Say};
use graded::control::search::{Search, choose, fail, guard};
use graded::prelude::*;
use graded::search;

#[test]
fn all_first_and_fold() {
    let triples = || {
        do_! {
            c <- choose(1..=13_u32);
            b <- choose(1..c);
            a <- choose(1..b);
            if a * a + b * b == c * c { pure([a, b, c]) } else { fail() }
        }
    };
    assert_eq!(triples().all().run(), [[3, 4, 5], [6, 8, 10], [5, 12, 13]]);
    assert_eq!(triples().first().run(), Some([3, 4, 5]));
    assert_eq!(triples().fold(0, |sum, [_, _, c]| sum + c).run(), 28);
    assert_eq!(guard(false).first().run(), None);
}

#[test]
fn effects_run_once_for_each_branch_that_reaches_them() {
    let program = do_! {
        Say::line("start");
        a <- choose(["a", "b"]);
        Say::line(a);
        n <- choose([1, 2]);
        guard(a == "b" || n == 1);
        modify(Count, move |count| { *count += n; *count })
    };
    assert_effects!(program, [Say, State<Count>]);
    let mut lines = Lines::default();
    assert_eq!(program.all().handle(Say, &mut lines).with_state(Count, 0).run(), (vec![1, 2, 4], 4));
    assert_eq!(lines.0, ["start", "a", "b"]);
}

#[test]
fn first_runs_no_later_branch() {
    let endless = do_! { n <- choose(0..); tell(Log, format!("{n}")); guard(n == 2); pure(n) };
    assert_eq!(endless.first().listen(Log).run(), (Some(2), "012".into()));
}

#[test]
fn an_abort_ends_the_search_unless_its_step_catches_it() {
    let check = |n: u8| graded::combinators::when(n == 1, raise(Failure, "one".into()));
    let ended = || do_! { n <- choose(0..3); tell(Log, n.to_string()); check(n); guard(n > 0) };
    assert_eq!(ended().all().catch(Failure).listen(Log).run(), (Err("one".into()), "01".into()));
    assert_eq!(ended().first().catch(Failure).listen(Log).run().0, Err("one".into()));
    let caught = do_! { n <- choose(0..3); check(n).catch(Failure) };
    assert_eq!(caught.all().run(), [Ok(()), Err("one".into()), Ok(())]);
}

#[test]
fn searches_nest() {
    let primes = do_! {
        n <- choose(2..12);
        divisor <- do_! { d <- choose(2..n); guard(n % d == 0) }.first();
        guard(divisor.is_none());
        pure(n)
    };
    assert_eq!(primes.all().run(), [2, 3, 5, 7, 11]);
}

#[test]
fn each_branch_has_its_own_clone_and_a_shared_resource_drops_once() {
    let events = Events::default();
    let program = do_! {
        resource <- pure(std::rc::Rc::new(events.guard("released")));
        mut path <- pure(vec![0]);
        step <- choose([1, 2]);
        path.push(step);
        drop(resource);
        pure(path)
    };
    assert_eq!(program.all().run(), [[0, 1], [0, 2]]);
    assert_eq!(events.take(), ["released"]);
}

#[test]
fn a_recursive_search_may_have_fewer_effects_than_it_declares() {
    fn subsets(items: &[u64]) -> impl Search<Effects![State<Count>, Tell<Log>], u64> {
        search! {
            match items {
                [] => modify(Count, |leaves| *leaves += 1).map(|()| 0),
                [first, rest @ ..] => {
                    keep <- choose([0, *first]);
                    sum <- subsets(rest);
                    pure(keep + sum)
                }
            }
        }
    }
    let ((sums, _), leaves) = subsets(&[1, 2, 4]).all().listen(Log).with_state(Count, 0).run();
    assert_eq!((sums, leaves), (vec![0, 4, 2, 6, 1, 5, 3, 7], 8));
}
