//! A direct-style body is ordinary Rust.

use crate::support::{Count, Events, Failure, Limit, Log};
use graded::prelude::*;
use std::num::ParseIntError;

macro_rules! give_up {
    () => {
        return Ok(0)
    };
}

struct Adder {
    calls: u32,
}

impl Adder {
    #[effectful(State<Count>)]
    fn add_all(&mut self, text: &str) -> Result<usize, ParseIntError> {
        self.calls += 1;
        let owned = text.to_string();
        let mut seen = Vec::new();
        for word in owned.split(' ') {
            match word {
                "stop" => break,
                "skip" => continue,
                "quit" => give_up!(),
                _ => {}
            }
            let n: u64 = word.parse()?;
            modify(Count, |total| *total += n).perform();
            seen.push(format!("{word}:{}", get(Count).perform()));
        }
        Ok(seen.concat().len())
    }
}

#[test]
fn borrows_loops_and_early_returns() {
    let mut adder = Adder { calls: 0 };
    assert_eq!(adder.add_all("4 skip 8 stop 9").with_state(Count, 0).run(), (Ok(7), 12));
    assert_eq!(adder.add_all("4 quit 9").with_state(Count, 0).run(), (Ok(0), 4));
    let (result, total) = adder.add_all("1 x 2").with_state(Count, 0).run();
    assert_eq!((result, total, adder.calls), ("x".parse(), 1, 3));
}

#[effectful(State<Count>)]
fn even(n: u32) -> bool {
    modify(Count, |calls| *calls += 1).perform();
    n == 0 || odd(n - 1).perform()
}

#[effectful(State<Count>)]
fn odd(n: u32) -> bool {
    let Some(less) = n.checked_sub(1) else { return false };
    even(less).perform()
}

#[test]
fn mutual_recursion() {
    assert_eq!(even(10).with_state(Count, 0).run(), (true, 6));
    assert_eq!(even(7).with_state(Count, 0).run(), (false, 4));
}

#[test]
fn nothing_runs_until_it_is_run() {
    let events = Events::default();
    let lazy = eff! { events.note("ran") };
    assert!(events.take().is_empty());
    lazy.run();
    assert_eq!(events.take(), ["ran"]);
}

#[test]
fn blocks_capture_as_async_blocks_do() {
    let mut steps = 0;
    let borrowing = eff! {
        while get(Count).perform() < 5 {
            steps += 1;
            put(Count, steps * 2).perform();
        }
    };
    assert_effects!(borrowing, [State<Count>]);
    assert_eq!((borrowing.with_state(Count, 0).run().1, steps), (6, 3));

    fn owning(text: String) -> impl Eff<Effects![Ask<Limit>], Option<usize>> {
        eff!(move { Some(text.find('x')? + ask(Limit).perform() as usize) })
    }
    assert_eq!(owning("ax".into()).provide(Limit, 1).run(), Some(2));
    assert_eq!(owning("a".into()).provide(Limit, 1).run(), None);
}

#[test]
fn an_abort_drops_locals_once_in_reverse() {
    #[effectful(Raise<Failure>)]
    fn inner(events: &Events, returns: bool) {
        let _first = events.guard("inner first");
        let _second = events.guard("inner second");
        if returns {
            return;
        }
        raise(Failure, "stop".into()).perform()
    }

    let events = Events::default();
    let outer = eff! {
        let _outer = events.guard("outer");
        inner(&events, false).perform();
        events.note("not reached");
    };
    assert_eq!(outer.catch(Failure).run(), Err("stop".into()));
    assert_eq!(events.take(), ["inner second", "inner first", "outer"]);
}

#[test]
fn a_raise_fits_in_any_position() {
    #[effectful(Raise<Failure>)]
    fn parse(text: &str) -> u8 {
        let Some(digits) = text.strip_prefix('#') else { raise(Failure, "no hash".into()).perform() };
        match digits.parse() {
            Ok(n) => n,
            Err(_) => give_in(digits).perform(),
        }
    }

    #[effectful(Raise<Failure>)]
    fn give_in(text: &str) -> ! {
        raise(Failure, text.into()).perform()
    }

    let results = ["#7", "7", "#x"].map(|text| parse(text).catch(Failure).run());
    assert_eq!(results, [Ok(7), Err("no hash".into()), Err("x".into())]);
}

struct Source {
    value: u64,
}

impl Source {
    fn read(&self) -> graded::Pure<u64> {
        pure(self.value)
    }

    fn typed<T, U>() -> graded::Pure<usize> {
        pure(size_of::<(T, U)>())
    }
}

/// Each line puts a different kind of expression before `.perform()`, or next to it.
#[test]
#[allow(unused_parens, unused_braces, clippy::all, reason = "the odd shapes are the point")]
fn the_receiver_is_the_whole_postfix_expression() {
    macro_rules! same {
        ($e:expr) => {
            $e
        };
    }
    let source = Source { value: 1 };
    let mut all = Vec::new();
    let block = eff! {
        all.push(Source { value: 2 }.read().perform());
        all.push(Source::typed::<u8, Option<fn() -> u8>>().map(|_| 3).perform());
        all.push(<Source>::read(&source).perform() + <u64 as Default>::default() + 3);
        all.push(if source.value > 0 { pure(5) } else if false { pure(0) } else { pure(0) }.perform());
        all.push(match (Source { value: 6 }) { Source { value } if value > 0 => pure(value), _ => pure(0) }.perform());
        all.push([pure(7)][0].perform());
        all.push((pure(8), ()).0.perform());
        all.push(pure(pure(9)).perform().perform());
        all.push(same!(pure(10)).perform());
        all.push(-pure(-11_i64).perform() as u64);
        all.push(*pure(&12).perform());
        all.push(1 | pure(12).perform() | 0);
        all.push(7 << pure(1).perform());
        if let Source { value: 1 } = source { all.push({ pure(15) }.perform()) }
        (|| pure(16))().map(|n| all.push(n)).perform();
        for n in pure(17).perform()..=pure(17).perform() { all.push(n) }
        for n in pure(18).perform().. { all.push(n); break }
        all.push(loop { break pure(19) }.perform());
        all.push(match 0 { | 0 | 1 if pure(true).perform() => pure(20).perform(), _ => 0 });
        if !pure(false).perform() && (false || pure(true).perform()) { all.push(::std::convert::identity(pure(21)).perform()) }
        all.extend(vec![pure(22).perform(); pure(1).perform()]);
        all.push('found: { if pure(true).perform() { break 'found pure(23).perform() } 0 });
        all.push(Source { value: pure(24).perform() }.value);
        all.push(Some(pure(25)).ok_or(())?.perform());
        all.push([1].map(|n| -> u64 { n + 24 })[0] + pure(1).perform());
        Ok::<(), ()>(())
    };
    assert_eq!(block.run(), Ok(()));
    assert_eq!(all, Vec::from_iter(2..=26));
}

#[test]
fn bodies_nest() {
    #[effectful(Tell<Log>)]
    fn outer() -> u64 {
        #[effectful(Ask<Limit>)]
        fn helper() -> u64 {
            ask(Limit).perform()
        }

        let later = |n: u64| eff!(move { tell(Log, n.to_string()).perform() });
        let inner = eff! { helper().perform() + 1 };
        let n = inner.provide(Limit, 1).perform();
        later(n).perform();
        n
    }
    assert_eq!(outer().listen(Log).run(), (2, "2".into()));
}

#[test]
fn a_macro_defined_in_the_body_may_perform() {
    let block = eff! {
        macro_rules! twice {
            ($step:expr) => { $step.perform() + $step.perform() };
        }
        twice!(modify(Count, |n| { *n += 1; *n }))
    };
    assert_eq!(block.with_state(Count, 0).run(), (3, 2));
}

#[test]
fn a_step_that_is_configured_out_has_no_effect() {
    let block = eff! {
        #[cfg(any())]
        tell(Log, "absent".into()).perform();
        #[cfg(any())]
        if true { ask(Limit).perform(); } else { get(Count).perform(); }
        match 1 {
            #[cfg(any())]
            0 => { ask(Limit).perform(); }
            #[cfg(test)]
            _ => put(Count, 1).perform(),
        }
    };
    assert_effects!(block, [Put<Count>]);
    assert_eq!(block.with_state(Count, 0).run(), ((), 1));
}

#[test]
#[should_panic(expected = "assertion failed: get(Count).perform() > 1")]
fn a_failed_assertion_shows_the_source() {
    eff! { assert!(get(Count).perform() > 1) }.with_state(Count, 0).run();
}

#[test]
#[should_panic(expected = "a macro used `.await` in an ordinary effectful body")]
fn a_hidden_await_is_never_taken_for_an_abort() {
    macro_rules! wait {
        () => {
            std::future::pending::<()>().await
        };
    }
    let _ = eff! { pure(()).perform(); wait!() }.catch(Failure).run();
}
