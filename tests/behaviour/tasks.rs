//! Async computations.

use crate::support::{Count, Events, Failure, Limit, Lines, Log, Say, Unique};
use graded::effects::{Finish, finish};
use graded::os::{Console, Memory, WithIo};
use graded::prelude::*;
use graded::task::{AsyncEff, BoxAsync, join, race};
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;
use tokio::task::yield_now;

#[effect]
trait Db {
    async fn load(key: &str) -> Option<u64>;
    async fn save(key: &str, value: u64);
    fn size() -> usize;
}

#[derive(Default)]
struct Table(HashMap<String, u64>);

#[handler(Tell<Log>, Raise<Failure>)]
impl DbHandler for Table {
    async fn load(&mut self, key: &str) -> Option<u64> {
        yield_now().await;
        tell(Log, format!("load {key};")).perform();
        self.0.get(key).copied()
    }

    async fn save(&mut self, key: &str, value: u64) {
        yield_now().await;
        if value > 9 {
            raise(Failure, format!("{key} is full")).perform();
        }
        self.0.insert(key.into(), value);
    }

    fn size(&mut self) -> usize {
        self.0.len()
    }
}

#[effectful(Db)]
fn size_plus(n: u64) -> u64 {
    Db::size().perform() as u64 + n
}

#[effectful(Db, State<Count>, Ask<Limit>, Say)]
async fn bump(key: String) -> Option<u64> {
    let old = Db::load(&key).perform().unwrap_or(0);
    yield_now().await;
    Db::save(&key, old.checked_add(ask(Limit).perform())?).perform();
    Say::line(&format!("{key} was {old}")).perform();
    modify(Count, |count| *count += 1).perform();
    Some(size_plus(old).perform())
}

#[tokio::test(flavor = "multi_thread")]
async fn a_handled_computation_can_be_spawned() {
    let twice = eff!(async move { (bump("a".into()).perform(), bump("a".into()).perform()) });
    assert_effects!(twice, [Db, State<Count>, Ask<Limit>, Say]);
    let handled = twice.handle(Db, Table::default()).handle(Say, Lines::default()).local(Limit, |limit| limit + 1);
    let task = tokio::spawn(handled.provide(Limit, 3).catch(Failure).listen(Log).with_state(Count, 0));
    assert_eq!(task.await.unwrap(), ((Ok((Some(1), Some(5))), "load a;load a;".into()), 2));
}

#[tokio::test]
async fn handlers_may_be_borrowed_and_may_abort() {
    let (mut table, mut lines, mut count) = (Table::default(), Lines::default(), 0);
    let forever = eff!(async { while bump("a".into()).perform().is_some() {} });
    let handled = forever.handle(Db, &mut table).handle(Say, &mut lines).with_state_mut(Count, &mut count);
    assert_eq!(handled.provide(Limit, 4).catch(Failure).listen(Log).await.0, Err("a is full".into()));
    assert_eq!((table.0["a"], lines.0.len(), count), (8, 2, 2));
}

#[test]
fn an_effect_with_async_operations_serves_an_ordinary_computation() {
    assert_eq!(size_plus(1).handle(Db, Table::default()).catch(Failure).listen(Log).run().0, Ok(1));
}

#[effect]
trait Tick {
    async fn tick() -> u64;
}

#[tokio::test]
async fn state_that_is_not_sync_is_still_send() {
    label!(Inner: Cell<u64>);

    struct Ticker(Cell<u64>);

    #[handler]
    impl TickHandler for Ticker {
        async fn tick(&mut self) -> u64 {
            yield_now().await;
            self.0.replace(0)
        }
    }

    let program = eff!(async {
        let n = Tick::tick().perform();
        inspect(Inner, move |cell| cell.set(n)).perform();
    });
    let task = tokio::spawn(program.handle(Tick, Ticker(Cell::new(5))).with_state(Inner, Cell::new(0)));
    assert_eq!(task.await.unwrap().1.get(), 5);
}

#[tokio::test]
async fn code_that_holds_an_rc_runs_locally() {
    label!(Local: Rc<u64>);

    struct Ticker(Rc<Cell<u64>>);

    #[handler]
    impl TickHandler for Ticker {
        async fn tick(&mut self) -> u64 {
            let ticks = Rc::clone(&self.0);
            yield_now().await;
            ticks.replace(ticks.get() + 1)
        }
    }

    #[effectful(Tick, Ask<Local>)]
    async fn add() -> u64 {
        let held = ask(Local).perform();
        Tick::tick().perform() + *held
    }

    let ticks = Rc::new(Cell::new(1));
    let handled = add().boxed_local().handle(Tick, Ticker(Rc::clone(&ticks))).provide(Local, Rc::new(10));
    let sum = tokio::task::LocalSet::new().run_until(async { tokio::task::spawn_local(handled).await }).await;
    assert_eq!((sum.unwrap(), ticks.get()), (11, 2));
}

#[tokio::test]
async fn an_async_handler_passes_its_effect_outward_or_finishes() {
    struct Doubling;

    #[handler(Tick)]
    impl TickHandler for Doubling {
        async fn tick(&mut self) -> u64 {
            Tick::tick().perform() + Tick::tick().perform()
        }
    }

    struct Fuse(u64);

    #[handler(Finish<String>)]
    impl TickHandler for Fuse {
        async fn tick(&mut self) -> u64 {
            yield_now().await;
            let Some(left) = self.0.checked_sub(1) else { finish("burnt".to_string()).perform() };
            self.0 = left;
            left
        }
    }

    let run = |length| {
        Tick::tick().handle(Tick, Doubling).handle_with(Tick, Fuse(length), |fuse, n| format!("{n} {}", fuse.0))
    };
    assert_eq!(tokio::spawn(run(5)).await.unwrap(), "7 3");
    assert_eq!(tokio::spawn(run(1)).await.unwrap(), "burnt");
}

#[tokio::test]
async fn methods_traits_and_boxes() {
    trait Job {
        #[effectful(Console)]
        async fn report(&mut self, prefix: (&str, u8)) -> &Unique;
    }

    impl Job for Unique {
        #[effectful(Console)]
        async fn report(&mut self, (prefix, _): (&str, u8)) -> &Unique {
            yield_now().await;
            self.0 += 1;
            Console::print(&format!("{prefix}{}", self.0)).perform().unwrap();
            self
        }
    }

    let (mut job, mut world) = (Unique(1), Memory::new());
    let boxed: BoxAsync<'_, Effects![Console, Say], u32> = job.report(("n=", 0)).map(|job| job.0).sub().boxed();
    assert_eq!(boxed.handle(Say, Lines::default()).with_io(&mut world).await, 2);
    assert_eq!(world.stdout(), b"n=2");
}

#[tokio::test]
async fn recursion_goes_through_the_heap() {
    #[effectful(State<Count>)]
    async fn count_down(n: u64) {
        yield_now().await;
        if n > 0 {
            modify(Count, |count| *count += n).perform();
            count_down(n - 1).pinned().perform();
        }
    }
    assert_eq!(tokio::spawn(count_down(10).with_state(Count, 0)).await.unwrap(), ((), 55));
}

#[expect(deprecated, reason = "the handler is meant to be passed")]
#[effectful(..E, Tell<Log>)]
async fn each<E: Lacks<Say>>(words: &[&str], f: impl Fn(&str) -> impl AsyncEff<E, u64>) -> u64 {
    let mut sum = 0;
    for word in words {
        tell(Log, "<".into()).perform();
        sum += f(word).catch(Failure).perform().unwrap_or(0);
    }
    sum
}

#[tokio::test]
async fn effect_variables_work_as_in_ordinary_functions() {
    #[effectful(..E, ..F, Tell<Log>)]
    async fn both<E: Lacks<Say>, F>(f: impl Fn(&str) -> impl AsyncEff<E, u64>, extra: impl Eff<F, u64>) -> u64 {
        each(&["a", "bc"], f).perform() + extra.perform()
    }

    #[effectful(Raise<Failure>)]
    async fn length(word: &str) -> u64 {
        yield_now().await;
        graded::combinators::when(word == "bc", raise(Failure, word.into())).perform();
        1
    }

    let ordinary = both(|word: &str| pure(word.len() as u64), ask(Limit));
    assert_effects!(ordinary, [Tell<Log>, Ask<Limit>]);
    assert_eq!(tokio::spawn(ordinary.provide(Limit, 10).listen(Log)).await.unwrap(), (13, "<<".into()));
    assert_eq!(tokio::spawn(both(length, pure(0)).catch(Failure).listen(Log)).await.unwrap().0, Err("bc".into()));
}

#[tokio::test]
async fn a_polymorphic_function_calls_itself() {
    #[effectful(..E, Tell<Log>)]
    async fn repeat<E>(n: u64, f: &impl Fn(u64) -> impl AsyncEff<E, ()>) {
        if n > 0 {
            f(n).perform();
            repeat(n - 1, f).pinned().perform();
        }
    }
    assert_eq!(repeat(3, &|n| tell(Log, n.to_string())).listen(Log).await.1, "321");
}

#[tokio::test]
async fn steps_work_inside_other_macros() {
    let program = eff!(async {
        tokio::select! {
            () = std::future::pending() => 0,
            n = async { 2 } => n + get(Count).perform(),
        }
    });
    assert_eq!(program.with_state(Count, 1).await.0, 3);
}

#[tokio::test]
async fn dropping_the_future_drops_everything_once() {
    #[effect]
    trait Stall {
        async fn stall(events: &Events);
    }

    struct Stalling(#[allow(dead_code)] crate::support::Guard);

    #[handler]
    impl StallHandler for Stalling {
        async fn stall(&mut self, events: &Events) {
            let _call = events.guard("call");
            yield_now().await;
            events.note("fired");
        }
    }

    let events = Events::default();
    let program = eff!(async {
        let (_local, lent) = (events.guard("local"), events.clone());
        Stall::stall(&lent).perform();
    });
    let mut future = Box::pin(program.handle(Stall, Stalling(events.guard("handler"))));
    assert!(std::future::poll_fn(|cx| std::task::Poll::Ready(future.as_mut().poll(cx))).await.is_pending());
    drop(future);
    yield_now().await;
    assert_eq!(events.take(), ["call", "local", "handler"]);
}

#[tokio::test]
async fn calls_of_any_size_overlap_and_are_dropped_once() {
    #[effect]
    trait Fill {
        async fn small(&self, byte: u8) -> usize;
        async fn large(&self, byte: u8) -> usize;
    }

    struct Filler(Events);

    impl Filler {
        async fn sum<const N: usize>(&self, byte: u8) -> usize {
            let (bytes, _guard) = ([byte; N], self.0.guard("dropped"));
            yield_now().await;
            bytes.into_iter().map(usize::from).sum()
        }
    }

    #[handler]
    impl FillHandler for Filler {
        async fn small(&self, byte: u8) -> usize {
            self.sum::<8>(byte).await
        }

        async fn large(&self, byte: u8) -> usize {
            self.sum::<4096>(byte).await
        }
    }

    let events = Events::default();
    let program = eff!(async {
        let both = join(join(Fill::small(1), Fill::small(2)), Fill::large(1)).perform();
        (both, race(Fill::small(3), Fill::large(2)).perform(), race(Fill::large(3), Fill::small(4)).perform())
    });
    assert_eq!(program.handle(Fill, Filler(events.clone())).await, (((8, 16), 4096), 24, 12288));
    assert_eq!(events.take().len(), 7);
}

#[tokio::test]
async fn an_override_need_not_repeat_the_signature_of_a_default_body() {
    type Both = Effects![Ask<Limit>, State<Count>];

    trait Job {
        #[effectful(State<Count>, Ask<Limit>)]
        async fn run() -> &'static str {
            "default"
        }
    }

    struct Grouped;
    struct Boxed;

    impl Job for Grouped {
        #[effectful(..Both)]
        async fn run() -> &'static str {
            "grouped"
        }
    }

    #[allow(refining_impl_trait, reason = "it does not name its block, as the default body does")]
    impl Job for Boxed {
        fn run() -> graded::task::Async<impl graded::task::Task<Effects = Both, Output = &'static str>> {
            eff!(async { "by hand" }).sub().boxed()
        }
    }

    let both = join(Grouped::run(), Boxed::run()).provide(Limit, 0).with_state(Count, 0);
    assert_eq!(tokio::spawn(both).await.unwrap().0, ("grouped", "by hand"));
}

#[test]
fn a_handler_keeps_work_unwind_safe() {
    let work = join(Say::line("a"), Say::line("b")).handle(Say, Lines::default());
    assert!(std::panic::catch_unwind(move || drop(work)).is_ok());
}
