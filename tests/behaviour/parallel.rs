//! `par` and `par_map`.

use crate::support::{Count, Failure, Limit, Unique};
use graded::parallel::{Parallel, par, par_map};
use graded::prelude::*;
use std::sync::Barrier;

label!(Table: Vec<Unique>);

fn on_two_threads<A: Send>(work: impl FnOnce() -> A + Send) -> A {
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(work)
}

#[test]
fn both_sides_run_at_once() {
    // Neither side passes the barrier unless the other is running.
    let barrier = Barrier::new(2);
    let meet = || pure(()).map(|()| barrier.wait());
    let result = on_two_threads(|| {
        let both = par(meet().then(get(Count)), meet().then(ask(Limit)));
        assert_effects!(both, [Get<Count>, Ask<Limit>]);
        both.provide(Limit, 2).with_state(Count, 1).run()
    });
    assert_eq!(result, ((1, 2), 1));
}

#[test]
fn results_keep_their_order_and_state_is_read_in_place() {
    let mut table: Vec<Unique> = (0..10_000).map(Unique).collect();
    let address = (&raw const table).addr();
    let lookups = par_map(0..10_000_usize, |index| {
        inspect(Table, move |table| (table[index].0, std::ptr::from_ref(table).addr()))
    });
    let found = lookups.with_state_mut(Table, &mut table).run();
    assert!(found.into_iter().eq((0..10_000).map(|n| (n, address))));
}

#[test]
fn state_can_be_written_around_parallel_work_and_handled_inside_it() {
    let program = eff! {
        put(Count, 10).perform();
        let item = |n: u64| get(Count).bind(move |count| graded::combinators::from_option(Failure, count.checked_div(n), String::new));
        let results = par_map([2, 0], |n| item(n).catch(Failure)).perform();
        put(Count, 11).perform();
        results
    };
    assert_eq!(program.with_state(Count, 0).run(), (vec![Ok(5), Err(String::new())], 11));
}

#[test]
fn polymorphic_functions_run_callbacks_in_parallel() {
    #[effectful(..E)]
    fn total<E: Parallel>(f: impl Sync + Fn(u64) -> impl Eff<E, u64>) -> u64 {
        par_map(0..4_u64, f).perform().iter().sum()
    }
    assert_eq!(total(|n| asks(Limit, move |limit| n * limit)).provide(Limit, 10).run(), 60);
}

#[test]
#[should_panic(expected = "item 77")]
fn a_workers_panic_reaches_the_caller() {
    par_map(0..100, |n| eff!(move { assert!(n != 77, "item {n}") })).run();
}
