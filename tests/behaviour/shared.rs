//! Effects with `#[effect(shared)]`, and each kind of handler for them.

use crate::support::{Limit, holds, panic_message};
use graded::effects::{BoxHandler, Shared, from_fn};
use graded::prelude::*;
use graded::{Inheritable, Keyed, Protect};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

#[effect(shared)]
trait Tally {
    fn add(&self, n: u64) -> u64;

    fn add_twice(&self, n: u64) -> u64 {
        Tally::add(n).perform();
        Tally::add(n).perform()
    }
}

#[derive(Default)]
struct Sum(AtomicU64);

#[handler]
impl TallyHandler for Sum {
    fn add(&self, n: u64) -> u64 {
        self.0.fetch_add(n, SeqCst) + n
    }
}

struct Capped;

#[handler(forward, Ask<Limit>)]
impl TallyHandler for Capped {
    fn add(&self, n: u64) -> u64 {
        Tally::add(n.min(ask(Limit).perform())).perform()
    }
}

struct OwnTwice;

#[handler]
impl TallyHandler for OwnTwice {
    fn add(&self, _: u64) -> u64 {
        1
    }

    fn add_twice(&self, _: u64) -> u64 {
        99
    }
}

#[test]
fn each_kind_of_handler_serves_it_and_gets_the_default_body() {
    let twice = || Tally::add_twice(4);
    assert_eq!(twice().handle(Tally, Sum::default()).run(), 8);
    assert_eq!(twice().handle(Tally, Shared(Arc::new(Sum::default()))).run(), 8);
    assert_eq!(twice().handle(Tally, from_fn(|n: u64| n + 1)).run(), 5);
    assert_eq!(twice().handle(Tally, BoxHandler::<Tally>::new(Sum::default())).run(), 8);
}

#[test]
fn a_handlers_own_method_replaces_the_default_body_behind_any_wrapper() {
    let twice = || Tally::add_twice(4);
    assert_eq!(twice().handle(Tally, OwnTwice).run(), 99);
    assert_eq!(twice().handle(Tally, Shared(Arc::new(BoxHandler::<Tally>::new(OwnTwice)))).run(), 99);
    assert_eq!(twice().handle(Tally, Capped).handle(Tally, OwnTwice).provide(Limit, 1).run(), 99);
}

#[test]
fn a_default_body_is_not_a_method_of_the_handler() {
    assert!(panic_message(|| Sum::default().add_twice(1).run()).contains("`Tally::add_twice`"));
}

#[test]
fn middleware_has_the_handlers_around_itself() {
    let work = Tally::add(9).provide(Limit, 1).handle(Tally, Capped).handle(Tally, Sum::default());
    assert_eq!(work.provide(Limit, 5).run(), 5);
    let boxed = BoxHandler::<Tally, Effects![Tally, Ask<Limit>]>::new(Capped);
    assert_eq!(Tally::add(9).handle(Tally, boxed).handle(Tally, Sum::default()).provide(Limit, 3).run(), 3);
}

#[test]
fn handle_with_gives_the_handler_back() {
    assert_eq!(Tally::add(3).handle_with(Tally, Sum::default(), |sum, _| sum.0.into_inner()).run(), 3);
}

#[effect(shared)]
trait Shelf<T: Keyed> {
    fn first<'a>(&self, items: &'a [T]) -> &'a T;
}

struct Last;

#[handler]
impl<T: Keyed + Send + Sync + 'static> ShelfHandler<T> for Last {
    fn first<'a>(&self, items: &'a [T]) -> &'a T {
        &items[items.len() - 1]
    }
}

#[test]
fn it_may_be_generic_and_return_a_borrow() {
    assert_eq!(Shelf::first(&[1_u8, 2]).handle(Shelf::<u8>, Last).run(), &2);
}

#[test]
fn which_sets_are_inheritable() {
    use graded::category::{Mut, Os};
    label!(Local: std::rc::Rc<u8>);

    assert!(holds!(Effects![Tally, Ask<Limit>, Os, Mut, graded::Protected<Tally>]: Inheritable));
    assert!(!holds!(Effects![Tally, Get<Limit>]: Inheritable));
    assert!(!holds!(Effects![Raise<Limit>]: Inheritable));
    assert!(!holds!(Effects![Ask<Local>]: Inheritable));
    assert!(!holds!(Effects![crate::support::Say]: Inheritable));
    let past = Tally::add(2).protect::<Tally>().handle(Tally, OwnTwice).unprotect::<Tally>();
    assert_eq!(past.handle(Tally, Sum::default()).run(), 2);
}

#[cfg(feature = "parallel")]
#[test]
fn rayons_threads_perform_it_through_middleware() {
    use graded::parallel::{Parallel, Threadsafe, par, par_map};

    #[effectful(..E)]
    fn each<E: Threadsafe>(f: impl Sync + Fn(u64) -> impl Eff<E, u64>) {
        par_map(0..1000_u64, f).perform();
    }

    let (sum, barrier) = (Arc::new(Sum::default()), &std::sync::Barrier::new(2));
    let meet = || eff!({ (barrier.wait(), Tally::add(1).perform()).1 });
    let work = each(Tally::add).then(par(meet(), meet())).handle(Tally, Capped).handle(Tally, Shared(sum.clone()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(|| work.provide(Limit, 2).run());
    assert_eq!(sum.0.load(SeqCst), 1 + 2 * 998 + 2);
    assert!(!holds!(Effects![Tally]: Parallel));
}

#[cfg(feature = "continuations")]
#[test]
fn middleware_in_a_continuation_follows_it_to_other_handlers() {
    use graded::control::{PauseOn, Step, Yield};

    let inside = eff!({
        Tally::add(9).perform();
        Yield::value(()).perform();
        Tally::add(9).perform()
    });
    let first = inside.handle(Tally, Capped).pause_on(Yield::<()>).handle(Tally, Sum::default());
    let Step::Paused(graded::control::YieldCall::Value((), k)) = first.provide(Limit, 2).run() else { panic!() };
    let second = k.resume(()).handle(Tally, Sum(AtomicU64::new(100))).provide(Limit, 5);
    assert!(matches!(second.run(), Step::Done(105)));
}

#[cfg(feature = "async")]
mod waiting {
    use super::*;
    use crate::support::{Events, poll_once, ready};
    use graded::task::{Timer, VirtualTime, finally, race};
    use std::borrow::Cow;
    use std::future::pending;
    use std::time::Duration;

    label!(Seen: Events);

    #[effect(shared)]
    trait Text {
        async fn append(&self, to: &mut Vec<&str>, text: Cow<'_, str>) -> usize;

        async fn repeat(&self, times: u32) -> usize {
            if times == 0 {
                return 0;
            }
            Text::append(&mut vec![], "ab".into()).perform() + Text::repeat(times - 1).perform()
        }
    }

    struct Length;

    #[handler]
    impl TextHandler for Length {
        async fn append(&self, to: &mut Vec<&str>, text: Cow<'_, str>) -> usize {
            tokio::task::yield_now().await;
            to.push("seen");
            text.len()
        }
    }

    #[tokio::test]
    async fn an_operation_borrows_its_arguments_and_a_default_may_recurse() {
        let mut seen = Vec::new();
        assert_eq!(Text::append(&mut seen, "tea".into()).handle(Text, Length).await, 3);
        assert_eq!(seen, ["seen"]);
        let boxed = Text::repeat(5).handle(Text, BoxHandler::<Text>::new(Length));
        assert_eq!(tokio::spawn(boxed).await.unwrap(), 10);
        let closure = from_fn(|_: &mut Vec<&str>, text: Cow<'_, str>| text.len() + 1);
        assert_eq!(Text::repeat(2).handle(Text, closure).await, 6);
    }

    struct Careful;

    #[handler(Timer, Ask<Seen>)]
    impl TextHandler for Careful {
        async fn append(&self, _: &mut Vec<&str>, _: Cow<'_, str>) -> usize {
            let _guard = crate::on_drop::OnDrop(|| ask(Seen).perform().note("dropped"));
            let slowly = eff!(async {
                Timer::sleep(Duration::from_secs(5)).perform();
                ask(Seen).perform().note("released");
            });
            finally(Timer::sleep(Duration::MAX).map(|()| 0), slowly).perform()
        }
    }

    #[tokio::test]
    async fn cancelling_a_call_runs_the_clean_up_in_its_method() {
        let (events, time) = (Events::default(), VirtualTime::new());
        let work = race(Text::repeat(1), pure(7)).handle(Text, Careful).provide(Seen, events.clone());
        assert_eq!((work.with_runtime(time.clone()).await, time.now().as_secs()), (7, 5));
        assert_eq!(events.take(), ["released", "dropped"]);
    }

    #[test]
    fn the_destructors_in_a_dropped_call_have_their_handlers() {
        let events = Events::default();
        let work = Text::repeat(1).handle(Text, Careful).handle(Timer, VirtualTime::new());
        assert!(poll_once(std::pin::pin!(work.provide(Seen, events.clone()))).is_pending());
        assert_eq!(events.take(), ["dropped"]);
    }

    #[effect(shared)]
    trait Gate {
        async fn pass(&self, n: u64) -> u64;
    }

    #[test]
    fn a_call_that_is_never_polled_again_holds_up_no_other() {
        let gate = from_fn(|n: u64| async move { if n == 0 { pending().await } else { n } });
        let work = eff!(async {
            let mut stuck = std::pin::pin!(async { Gate::pass(0).perform() });
            assert!(futures::poll!(stuck.as_mut()).is_pending());
            Gate::pass(3).perform()
        });
        assert_eq!(ready(work.handle(Gate, gate)), 3);
    }
}
