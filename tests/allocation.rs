//! What allocates, by a counting allocator.

use graded::category::{Allow, Hlt, Store, Tracked, halt_unless};
use graded::combinators::{fold, for_each};
use graded::prelude::*;
use std::hint::black_box;

label!(Count: u64);
label!(Limit: u64);
label!(Total: u64);
label!(Stop: u64);

/// The result of `work`, and how many allocations it made on this thread.
fn counted<A>(work: impl FnOnce() -> A) -> (A, u64) {
    let mut result = None;
    let allocations = allocation_counter::measure(|| result = Some(black_box(work()))).count_total;
    (result.unwrap(), allocations)
}

#[effect]
trait Double {
    fn double(n: &u64) -> u64;
}

struct Doubler;

#[handler(Tell<Total>)]
impl DoubleHandler for Doubler {
    fn double(&mut self, n: &u64) -> u64 {
        tell(Total, 1).perform();
        n * 2
    }
}

#[effectful(State<Count>, Ask<Limit>, Raise<Stop>, Double)]
fn climb(depth: u64) -> u64 {
    if depth == ask(Limit).perform() {
        raise(Stop, depth).perform();
    }
    do_! { n <- get(Count); put(Count, n + 1) }.perform();
    Double::double(&depth).perform() + climb(depth + 1).perform()
}

#[test]
fn binds_performs_recursion_and_handlers_do_not_allocate() {
    let program = || climb(0).handle(Double, Doubler).catch(Stop).provide(Limit, 50).listen(Total).with_state(Count, 0);
    assert_eq!(counted(|| program().run()), (((Err(50), 50), 50), 0));
}

#[test]
#[cfg(feature = "alloc")]
fn boxing_allocates_once() {
    assert_eq!(counted(|| pure(black_box(7_u64)).boxed().run()), (7, 1));
}

#[test]
fn polymorphic_loops_do_not_allocate() {
    let program =
        || for_each(0..100, |n| tell(Total, n)).then(fold(0..100, 0, |sum, n| asks(Limit, move |k| sum + n * k)));
    assert_eq!(counted(|| program().provide(Limit, 2).listen(Total).run()), ((9900, 4950), 0));
}

#[test]
#[cfg(feature = "alloc")]
fn a_polymorphic_map_allocates_only_its_result() {
    let program = || graded::combinators::map(0..1000, |n| asks(Limit, move |k| n * k));
    let (doubled, allocations) = counted(|| program().provide(Limit, 2).run());
    assert_eq!((doubled[999], allocations), (1998, 1));
}

#[test]
fn a_path_that_is_explicit_about_alloc_does_not_allocate() {
    #[effectful(Store<Count>, explicit(Hlt))]
    fn sweep(live: &Tracked<Count>) {
        let left = live.update(|live| std::mem::replace(live, *live / 2)).perform();
        halt_unless(left > 0, "nothing to sweep").perform();
    }

    #[effectful(Store<Count>, explicit(Hlt))]
    fn collect(live: &Tracked<Count>) {
        sweep(live).perform();
        sweep(live).perform();
    }

    let live = Tracked::new(Count, 40);
    assert_eq!(counted(|| collect(&live).allow::<Effects![Store<Count>]>().run()), ((), 0));
    assert_eq!(live.into_inner(), 10);
}

#[cfg(feature = "async")]
mod tasks {
    use super::*;
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    #[effect]
    trait Fetch {
        async fn fetch(n: u64) -> u64;
    }

    struct Echo;

    #[handler]
    impl FetchHandler for Echo {
        async fn fetch(&mut self, n: u64) -> u64 {
            n
        }
    }

    #[effectful(State<Count>, Double)]
    async fn step(n: u64) {
        let doubled = Double::double(&n).perform();
        modify(Count, |count| *count += doubled).perform();
    }

    fn poll_once<F: Future>(future: F) -> Poll<F::Output> {
        pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }

    #[test]
    fn ordinary_operations_and_async_functions_do_not_allocate() {
        let program = eff!(async {
            for n in 0..100 {
                step(n).perform();
            }
        });
        let handled = program.handle(Double, Doubler).listen(Total).with_state(Count, 0);
        assert_eq!(counted(|| poll_once(handled)), (Poll::Ready((((), 100), 9900)), 0));
    }

    #[test]
    fn an_async_operation_allocates_at_most_once() {
        let calls = |count: u64| {
            let program = eff!(async move {
                let mut sum = 0;
                for n in 0..count {
                    sum += Fetch::fetch(n).perform();
                }
                sum
            });
            counted(|| poll_once(program.handle(Fetch, Echo)))
        };
        let ((_, installing), (sum, allocations)) = (calls(0), calls(100));
        assert_eq!(sum, Poll::Ready(4950));
        assert!(allocations - installing <= 100, "{allocations} allocations");
    }

    #[effect(shared)]
    trait Lookup {
        async fn find(&self, n: u64) -> u64;
    }

    #[handler]
    impl LookupHandler for Echo {
        async fn find(&self, n: u64) -> u64 {
            n
        }
    }

    /// How many more allocations `work` makes for 100 than for 0.
    fn for_a_hundred<F: Future>(work: impl Fn(u64) -> F) -> u64 {
        let allocations = |count| counted(|| assert!(poll_once(work(count)).is_ready())).1;
        allocations(100) - allocations(0)
    }

    #[test]
    fn a_shared_operation_reuses_its_memory_and_a_dismissed_guard_allocates_once() {
        use graded::task::{Timer, VirtualTime, defer};

        let calls = |count| {
            eff!(async move {
                for n in 0..count {
                    Lookup::find(n).perform();
                }
            })
        };
        assert_eq!(for_a_hundred(|count| calls(count).handle(Lookup, Echo)), 1);
        let guards = |count| {
            eff!(async move {
                for n in 0..count {
                    let clean_up = Timer::timeout(Default::default(), Lookup::find(n));
                    defer(clean_up.map(drop)).perform().dismiss();
                }
            })
        };
        assert_eq!(for_a_hundred(|count| guards(count).handle(Lookup, Echo).with_runtime(VirtualTime::new())), 100);
    }

    #[cfg(feature = "tokio")]
    #[test]
    fn a_million_children_in_one_scope_take_no_more_memory_than_a_thousand() {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let peak = |count: u64| {
            let work = eff!(async move {
                for n in 0..count {
                    let child = graded::task::spawn(Lookup::find(n)).perform();
                    if n % 10 == 0 {
                        assert_eq!(child.await, n);
                    }
                }
            });
            let work = work.handle(Lookup, Echo).with_runtime(graded::task::Tokio::new());
            allocation_counter::measure(|| runtime.block_on(work)).bytes_max
        };
        let few = peak(1000);
        assert!(peak(1_000_000) <= few);
    }
}

#[test]
fn steps_in_closures_do_not_allocate() {
    let work = eff! { (1..=4).map(|n| Double::double(&n).perform()).sum::<u64>() };
    assert_eq!(counted(|| work.handle(Double, Doubler).listen(Total).run()), ((20, 4), 0));
}
