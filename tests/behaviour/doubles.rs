//! Shared, boxed and light handlers, default bodies, and wiring.

use crate::support::{Count, Failure, Lines, Log, Say, SayHandler, holds};
use graded::effects::{BoxHandler, LocalBoxHandler, Shared, from_fn};
use graded::prelude::*;
use graded::{EffectSet, Subset};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

#[effect]
trait Shelf {
    fn weight(&self, item: &str) -> usize;

    fn total(&self, items: &[&str]) -> usize {
        items.iter().map(|item| Shelf::weight(item).perform()).sum()
    }
}

struct ByLength;

#[handler]
impl ShelfHandler for ByLength {
    fn weight(&self, item: &str) -> usize {
        item.len()
    }
}

struct Counting;

#[handler(State<Count>, Raise<Failure>)]
impl ShelfHandler for Counting {
    fn weight(&self, item: &str) -> usize {
        modify(Count, |count| *count += 1).perform();
        if item.is_empty() { raise(Failure, "no name".into()).perform() } else { 1 }
    }
}

#[effect]
trait Tape {
    fn write(byte: u8) -> Result<(), String>;
    fn length() -> usize;
}

#[handler]
impl TapeHandler for Vec<u8> {
    fn write(&mut self, byte: u8) -> Result<(), String> {
        self.push(byte);
        Ok(())
    }

    fn length(&mut self) -> usize {
        self.len()
    }
}

#[effectful(Tape)]
fn record(bytes: &[u8]) -> (usize, usize) {
    let failures = bytes.iter().filter(|&&byte| Tape::write(byte).perform().is_err()).count();
    (failures, Tape::length().perform())
}

#[test]
fn a_handler_serves_from_behind_any_pointer() {
    let total = || Shelf::total(&["tea", "rice"]);
    assert_eq!(total().handle(Shelf, Shared(&ByLength)).run(), 7);
    assert_eq!(total().handle(Shelf, Shared(Rc::new(ByLength))).run(), 7);
    assert_eq!(total().handle(Shelf, Shared(Box::new(ByLength))).run(), 7);
    let counted = total().handle(Shelf, Shared(Arc::new(Counting)));
    assert_effects!(counted, [State<Count>, Raise<Failure>]);
    assert_eq!(counted.catch(Failure).with_state(Count, 0).run(), (Ok(2), 2));
}

#[test]
fn a_boxed_handler_is_chosen_at_run_time_and_may_perform_less_than_its_bound() {
    type Chosen = BoxHandler<'static, Shelf, Effects![State<Count>, Raise<Failure>]>;
    let choices: [Chosen; 2] = [BoxHandler::new(ByLength), BoxHandler::new(Counting)];
    let results =
        choices.map(|chosen| Shelf::total(&["ab", ""]).handle(Shelf, chosen).catch(Failure).with_state(Count, 0).run());
    assert_eq!(results, [(Ok(2), 0), (Err("no name".into()), 2)]);
    assert!(holds!(Chosen: Send + Sync));
}

#[test]
fn a_box_may_borrow_and_a_local_one_need_not_be_send() {
    let mut tape = vec![9];
    let mut boxed: BoxHandler<'_, Tape> = BoxHandler::new(&mut tape);
    assert_eq!(record(&[1]).handle(Tape, &mut boxed).run(), (0, 2));
    assert_eq!(record(&[2]).handle(Tape, boxed).run(), (0, 3));
    assert_eq!(tape, [9, 1, 2]);

    let heard = Rc::new(Cell::new(0));
    let local: LocalBoxHandler<'_, Say> = LocalBoxHandler::new(from_fn(|text: &str| heard.set(text.len())));
    Say::line("four").handle(Say, local).run();
    assert_eq!(heard.get(), 4);
    assert!(!holds!(LocalBoxHandler<'static, Say>: Send));
}

#[test]
fn a_closure_handles_the_one_operation_that_has_no_default() {
    let scale = 10;
    assert_eq!(Shelf::total(&["a", "bc"]).handle(Shelf, from_fn(|item: &str| item.len() * scale)).run(), 30);
}

#[test]
fn a_default_body_can_be_overridden() {
    struct Estimate;

    #[handler]
    impl ShelfHandler for Estimate {
        fn weight(&self, _: &str) -> usize {
            1
        }

        fn total(&self, _: &[&str]) -> usize {
            99
        }
    }

    assert_eq!(Shelf::total(&["a"]).handle(Shelf, Estimate).run(), 99);
    assert_eq!(Shelf::total(&["a"]).handle(Shelf, Shared(&Estimate)).run(), 99);
    assert_eq!(Shelf::total(&["a"]).handle(Shelf, BoxHandler::<Shelf>::new(Estimate)).run(), 99);
}

#[test]
fn a_forwarding_handler_overrides_some_operations_and_passes_the_rest_outward() {
    struct RefusesOdd;

    #[handler(forward, Tell<Log>)]
    impl TapeHandler for RefusesOdd {
        fn write(&mut self, byte: u8) -> Result<(), String> {
            tell(Log, byte.to_string()).perform();
            if byte % 2 == 1 { Err("odd".into()) } else { Tape::write(byte).perform() }
        }
    }

    let spied = record(&[1, 2, 3, 4]).handle(Tape, RefusesOdd);
    assert_effects!(spied, [Tape, Tell<Log>]);
    assert_eq!(spied.handle(Tape, vec![0]).listen(Log).run(), ((2, 3), "1234".into()));
}

#[test]
fn wiring_takes_any_subset_of_its_effects() {
    type App = Effects![Say, Shelf, State<Count>];

    fn wired<E: Subset<App>, A>(work: impl Eff<E, A>, lines: &mut Lines) -> A {
        work.sub::<App>().handle(Say, lines).handle(Shelf, ByLength).with_state(Count, 5).run().0
    }

    let mut lines = Lines::default();
    assert_eq!(wired(pure(1), &mut lines), 1);
    assert_eq!(wired(Say::line("a").then(get(Count)), &mut lines), 5);
    assert_eq!(lines.0, ["a"]);
}

#[test]
fn a_function_can_be_generic_over_a_handler() {
    fn pure_only(log: impl SayHandler<Effects = Effects![]>) {
        Say::line("one").handle(Say, log).run();
    }

    #[effectful(..E)]
    fn any<E: EffectSet>(log: impl SayHandler<Effects = E>) {
        Say::line("two").handle(Say, log).perform();
    }

    let mut lines = Lines::default();
    pure_only(&mut lines);
    any(&mut lines).run();
    assert_eq!(lines.0, ["one", "two"]);
}

#[cfg(feature = "async")]
mod asynchronous {
    use super::*;
    use graded::task::{AsyncEff, join};
    use std::time::Duration;
    use tokio::time::{Instant, sleep};

    #[effect(send)]
    trait Post {
        async fn deliver(&self, parcel: &str) -> usize;

        async fn both(&self, first: &str, second: &str) -> usize {
            let (first, second) = join(Post::deliver(first), Post::deliver(second)).perform();
            first + second
        }
    }

    struct Van;

    #[handler]
    impl PostHandler for Van {
        async fn deliver(&self, parcel: &str) -> usize {
            sleep(Duration::from_secs(1)).await;
            parcel.len()
        }
    }

    #[tokio::test(start_paused = true)]
    async fn shared_and_boxed_handlers_are_spawned_and_their_calls_overlap() {
        let start = Instant::now();
        let pool: Arc<BoxHandler<'static, Post>> = Arc::new(BoxHandler::new(Van));
        let tasks = [(); 3].map(|()| tokio::spawn(Post::both("a", "bc").handle(Post, Shared(Arc::clone(&pool)))));
        for task in tasks {
            assert_eq!(task.await.unwrap(), 3);
        }
        assert_eq!(start.elapsed(), Duration::from_secs(1));
    }

    #[tokio::test(start_paused = true)]
    async fn closures_handle_async_operations() {
        #[effect]
        trait Fetch {
            async fn page(path: &str) -> usize;
        }

        let mut seen = Vec::new();
        let waiting = from_fn(async |path: &str| {
            sleep(Duration::from_secs(1)).await;
            seen.push(path.to_string());
            path.len()
        });
        assert_eq!(join(Fetch::page("a"), Fetch::page("bc")).handle(Fetch, waiting).await, (1, 2));
        assert_eq!(seen, ["a", "bc"]);
        assert_eq!(Post::both("a", "b").handle(Post, from_fn(|_: &str| 4)).await, 8);
    }

    #[tokio::test(start_paused = true)]
    async fn async_operations_are_forwarded() {
        #[effect]
        trait Queue {
            async fn push(item: u8);
            async fn pop() -> Option<u8>;
        }

        #[handler]
        impl QueueHandler for Vec<u8> {
            async fn push(&mut self, item: u8) {
                sleep(Duration::from_secs(1)).await;
                Vec::push(self, item);
            }

            async fn pop(&mut self) -> Option<u8> {
                Vec::pop(self)
            }
        }

        struct Doubles;

        #[handler(forward)]
        impl QueueHandler for Doubles {
            async fn pop(&mut self) -> Option<u8> {
                Queue::pop().perform().map(|item| item * 2)
            }
        }

        let work = eff!(async {
            Queue::push(4).perform();
            Queue::pop().perform()
        });
        assert_eq!(tokio::spawn(work.handle(Queue, Doubles).handle(Queue, vec![])).await.unwrap(), Some(8));
    }

    #[tokio::test(start_paused = true)]
    async fn one_wiring_function_takes_both_kinds_of_computation() {
        type App = Effects![Post, State<Count>];

        async fn wired<E: Subset<App>, A>(work: impl AsyncEff<E, A>) -> A {
            work.sub::<App>().handle(Post, Van).with_state(Count, 5).await.0
        }

        assert_eq!(wired(get(Count)).await, 5);
        assert_eq!(tokio::spawn(wired(Post::deliver("abc"))).await.unwrap(), 3);
    }

    #[tokio::test(start_paused = true)]
    async fn code_that_is_generic_over_a_handler_or_a_method_spawns() {
        trait Job {
            #[effectful(send, Post)]
            async fn work(self) -> usize;
        }

        impl Job for &'static str {
            #[effectful(send, Post)]
            async fn work(self) -> usize {
                Post::deliver(self).perform()
            }
        }

        async fn start(job: impl Job + 'static, post: impl PostHandler<Effects = Effects![]> + 'static) -> usize {
            tokio::spawn(job.work().handle(Post, post)).await.unwrap()
        }

        assert_eq!(start("four", Van).await, 4);
    }
}
