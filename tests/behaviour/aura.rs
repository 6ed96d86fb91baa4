//! The testing strategy and the open questions of Aura's design for effect polymorphism.
//!
//! "Missing effect through HOF" is `tests/ui/polymorphism/missing_through_callback.rs`.

use crate::support::{Count, Limit, Log};
use graded::combinators::{filter, map};
use graded::prelude::*;
use graded::{BoxFn, Includes, Subset};

label!(Net: u64);

#[effectful(Ask<Net>)]
fn fetch(id: u64) -> u64 {
    id + ask(Net).perform()
}

#[test]
fn pure_higher_order_function() {
    let doubled = map([1, 2], |x| pure(x * 2));
    assert_effects!(doubled, []);
    assert_eq!(doubled.run(), [2, 4]);
}

#[test]
fn effectful_higher_order_function() {
    let logged = map([1, 2], |x| tell(Log, format!("{x}")).map(move |()| x));
    assert_effects!(logged, [Tell<Log>]);
    assert_eq!(logged.listen(Log).run(), (vec![1, 2], "12".into()));
}

#[test]
fn multiple_effect_variables() {
    #[effectful(..E1, ..E2)]
    fn combine<E1, E2, A, B>(f: impl Fn() -> impl Eff<E1, A>, g: impl Fn() -> impl Eff<E2, B>) -> (A, B) {
        (f().perform(), g().perform())
    }

    let both = combine(|| fetch(1), || tell(Log, "g".into()));
    assert_effects!(both, [Ask<Net>, Tell<Log>]);
    assert_eq!(both.provide(Net, 10).listen(Log).run(), ((11, ()), "g".into()));
}

#[test]
fn nested_higher_order_functions() {
    let valid =
        map([vec![1, 5], vec![7]], |items| filter(items, |&item: &u64| asks(Limit, move |limit| item < *limit)));
    assert_effects!(valid, [Ask<Limit>]);
    assert_eq!(valid.provide(Limit, 6).run(), [vec![1, 5], vec![]]);
}

#[test]
fn the_caller_declares_what_flows_through() {
    #[effectful(Ask<Net>)]
    fn fetch_all() -> Vec<u64> {
        map([1, 2], fetch).perform()
    }
    assert_eq!(fetch_all().provide(Net, 10).run(), [11, 12]);
}

#[test]
fn a_pipeline_chains_effects() {
    let pipeline = map([1, 2, 3], fetch).bind(|all| filter(all, |&n: &u64| tell(Count, 1).map(move |()| n % 2 == 1)));
    assert_effects!(pipeline, [Ask<Net>, Tell<Count>]);
    assert_eq!(pipeline.provide(Net, 10).listen(Count).run(), (vec![11, 13], 3));
}

#[test]
fn variables_can_be_named_and_used_in_aliases() {
    type Handler<Needs> = BoxFn<'static, u64, Needs, u64>;

    #[effectful(..Needs)]
    fn serve<Needs>(handler: &Handler<Needs>) -> u64 {
        handler.call(1).perform()
    }

    assert_eq!(serve::<Effects![Ask<Net>]>(&BoxFn::new(fetch)).provide(Net, 10).run(), 11);
}

#[test]
fn variables_have_bounds_both_ways() {
    #[effectful(..E)]
    fn at_least<E: Includes<Ask<Net>>>(work: impl Eff<E, u64>) -> u64 {
        work.perform()
    }

    #[effectful(..E)]
    fn at_most<E: Subset<Effects![Ask<Net>, State<Count>]>>(work: impl Eff<E, u64>) -> u64 {
        work.perform()
    }

    #[effectful(..E)]
    fn between<E: Includes<Ask<Net>> + Subset<Effects![Ask<Net>, State<Count>]>>(work: impl Eff<E, u64>) -> u64 {
        at_least(at_most(work)).perform()
    }

    let work = between(get(Count).bind(fetch));
    assert_effects!(work, [Ask<Net>, Get<Count>]);
    assert_eq!(work.provide(Net, 10).with_state(Count, 1).run(), (11, 1));
}
