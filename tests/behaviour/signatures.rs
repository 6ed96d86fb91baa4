//! `#[effectful]` takes whatever a plain `fn` takes.

use crate::support::{Count, Events, Failure, Guard, Limit, Log};
use graded::prelude::*;
use std::fmt::{Debug, Display};

#[test]
fn patterns_cfg_and_mut() {
    struct Pair(u8, u8);

    #[effectful]
    fn sum((a, b): (u8, u8), Pair(c, _): Pair, &[d, ..]: &[u8; 2], mut e: u8, #[cfg(any())] f: u8, _: ()) -> u8 {
        #![allow(clippy::many_single_char_names)]
        e += 1;
        a + b + c + d + e
    }
    assert_eq!(Pair(0, 9).1, 9);
    assert_eq!(sum((1, 2), Pair(3, 0), &[4, 0], 4, ()).run(), 15);
}

#[test]
fn elided_lifetimes_and_impl_trait() {
    #[effectful(Ask<Limit>)]
    fn head(text: &str) -> &str {
        &text[..ask(Limit).perform() as usize]
    }

    #[effectful(Tell<Log>)]
    fn shown<T, const N: usize>(prefix: impl Display, items: &[T; N]) -> impl Iterator<Item = &T>
    where
        T: Debug + Sync,
    {
        tell(Log, format!("{prefix}{items:?}")).perform();
        if N == 0 {
            return items.iter().rev();
        }
        items.iter().rev()
    }

    assert_eq!(head(&String::from("graded")).provide(Limit, 4).run(), "grad");
    let (items, log) = shown::<u8, 2>('>', &[1, 2]).listen(Log).run();
    assert_eq!((items.copied().collect(), log), (vec![2, 1], ">[1, 2]".into()));
}

#[test]
fn returns_coerce() {
    #[effectful(Ask<Limit>)]
    fn pick(numbers: &[u8; 2]) -> Result<Box<dyn Debug + '_>, Box<dyn std::error::Error>> {
        match ask(Limit).perform() {
            0 => return Ok(Box::new("none")),
            1 => _ = "x".parse::<u8>()?,
            _ => {}
        }
        Ok(Box::new(numbers))
    }

    #[effectful]
    fn unsized_tail(numbers: &[u8; 2]) -> &[u8] {
        numbers
    }

    let shown = [0, 1, 2].map(|limit| pick(&[1, 2]).provide(Limit, limit).run().map(|found| format!("{found:?}")).ok());
    assert_eq!(shown, [Some("\"none\"".into()), None, Some("[1, 2]".into())]);
    assert_eq!(unsized_tail(&[3, 4]).run(), [3, 4]);
}

#[test]
fn a_body_without_steps_returns_as_a_function_does() {
    #[effectful]
    fn parse(text: &str) -> Result<Box<dyn Debug + '_>, Box<dyn std::error::Error>> {
        if text.is_empty() {
            return Ok(Box::new(text));
        }
        Ok(Box::new(text.parse::<u8>()?))
    }

    #[effectful]
    fn rest(items: &mut [u8]) -> Option<impl Iterator<Item = &mut u8>> {
        Some(items.split_first_mut()?.1.iter_mut())
    }

    let shown = ["", "7", "x"].map(|text| parse(text).run().map(|found| format!("{found:?}")).ok());
    assert_eq!(shown, [Some("\"\"".into()), Some("7".into()), None]);
    assert_eq!([&mut [1, 2, 3][..], &mut []].map(|items| rest(items).run().map(Iterator::count)), [Some(2), None]);
    let mut seen = vec![];
    assert_eq!(eff! { seen.push("4".parse::<u8>().ok()?); seen.first() }.run(), Some(&4));
}

struct Owner(#[allow(dead_code)] Guard);

macro_rules! with_unused_arguments {
    ($(#[$attribute:meta])? [$($keyword:ident)?] fn $name:ident) => {
        impl Owner {
            $(#[$attribute])?
            $($keyword)? fn $name(self, events: &Events, _a: Guard, _: Guard, (_c, _): (Guard, Guard), stop: bool) {
                let _local = events.guard("local");
                if stop {
                    return;
                }
                events.note("end");
            }
        }
    };
}

with_unused_arguments!(#[effectful] [] fn effectful);
with_unused_arguments!([async] fn asynchronous);

#[test]
fn arguments_drop_as_in_an_async_fn() {
    let events = Events::default();
    macro_rules! call {
        ($method:ident, $stop:expr) => {
            Owner(events.guard("self")).$method(
                &events,
                events.guard("a"),
                events.guard("b"),
                (events.guard("c"), events.guard("d")),
                $stop,
            )
        };
    }
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    for stop in [false, true] {
        runtime.block_on(call!(asynchronous, stop));
        let expected = events.take();
        let computation = call!(effectful, stop);
        assert!(events.take().is_empty());
        computation.run();
        assert_eq!(events.take(), expected);
    }
    drop(call!(asynchronous, false));
    let expected = events.take();
    drop(call!(effectful, false));
    assert_eq!(events.take(), expected);
}

#[test]
fn expansions_are_hygienic() {
    macro_rules! define {
        ($name:ident, $argument:ident, $effect:ty, $body:expr) => {
            #[effectful($effect)]
            fn $name($argument: u64, offset: u64) -> u64 {
                let __env = offset;
                __env + $body
            }
        };
    }
    define!(shifted, offset, Get<Count>, {
        #[allow(dead_code, non_snake_case)]
        fn Ok() {}
        let __value = offset * 10;
        get(Count).perform() + __value
    });
    assert_eq!(shifted(2, 3).with_state(Count, 100).run().0, 123);
}

#[test]
fn substituted_expressions_keep_their_precedence() {
    macro_rules! everywhere {
        ($sum:expr, $negative:expr, $ty:ty, $pattern:pat) => {{
            #[effectful]
            fn function() -> Vec<i32> {
                let typed: Option<$ty> = Some(&$sum);
                let matched = match 2 {
                    $pattern => 10 - $sum,
                    _ => 0,
                };
                fn nested() -> i32 {
                    $sum * 3
                }
                let deferred = || pure(4).map(|n| n * $sum).run();
                let inner = eff! { pure(5).perform() * $sum }.perform();
                assert!(pure(2).perform() * $sum == 6);
                vec![$sum * 2, $negative.abs(), matched, *typed.unwrap(), nested(), deferred(), inner]
            }
            (function().run(), eff! { $sum * pure(2).perform() }.run(), do_! { let n = 2 * $sum; pure(n) }.run())
        }};
    }
    assert_eq!(everywhere!(1 + 2, -4_i32, &i32, 1 | 2), (vec![6, 4, 7, 3, 9, 12, 15], 6, 6));
}

trait Shape {
    #[effectful(Ask<Limit>, Raise<Failure>)]
    fn area(&self) -> u64;

    #[effectful(Ask<Limit>, Raise<Failure>, Tell<Log>)]
    fn describe(&self, unit: &str) {
        let area = self.area().perform();
        tell(Log, format!("{area} {unit}")).perform();
    }
}

struct Square(u64);

impl Shape for Square {
    #[effectful(Raise<Failure>, Ask<Limit>)]
    fn area(&self) -> u64 {
        self.0 * self.0 * ask(Limit).perform()
    }
}

#[test]
fn trait_methods() {
    #[effectful(Ask<Limit>, Raise<Failure>, Tell<Log>)]
    fn report(shape: &impl Shape) {
        shape.describe("m2").perform();
    }
    assert_eq!(report(&Square(3)).provide(Limit, 2).catch(Failure).listen(Log).run(), (Ok(()), "18 m2".into()));
}

#[test]
fn boxed_computations_go_through_dyn_traits() {
    trait Job {
        fn start(&self) -> BoxEff<'_, Effects![State<Count>], u64>;
    }

    impl Job for Square {
        fn start(&self) -> BoxEff<'_, Effects![State<Count>], u64> {
            modify(Count, |count| std::mem::replace(count, self.0)).boxed()
        }
    }

    let job: Box<dyn Job> = Box::new(Square(4));
    assert_eq!(job.start().with_state(Count, 1).run(), (1, 4));
}

#[test]
fn receivers_of_every_kind() {
    struct Name(String);

    impl Name {
        #[effectful]
        fn new(text: &str) -> Self {
            Self(text.into())
        }

        #[effectful]
        fn text(&mut self) -> Option<&mut String> {
            self.0.chars().next()?;
            Some(&mut self.0)
        }

        #[effectful]
        fn shout(mut self: Box<Self>) -> String {
            self.0.push('!');
            self.0
        }
    }

    let mut name = Name::new("a").run();
    name.text().run().unwrap().push('b');
    assert_eq!(Box::new(name).shout().run(), "ab!");
}

#[test]
fn an_override_may_spell_the_index_in_another_way() {
    type Both = Effects![Ask<Limit>, Tell<Log>];

    trait Source {
        #[effectful(Ask<Limit>, Tell<Log>)]
        fn open() -> u64 {
            0
        }

        #[effectful(Ask<Limit>, Tell<Log>)]
        fn size() -> u64;

        #[effectful(Ask<Limit>, Tell<Log>)]
        fn read(&self) -> u64 {
            0
        }
    }

    impl Source for Square {
        #[effectful(graded::effects::Tell<crate::support::Log>, Ask<Limit>)]
        fn open() -> u64 {
            ask(Limit).perform()
        }

        #[effectful(..Both)]
        fn size() -> u64 {
            20
        }

        #[allow(refining_impl_trait)]
        fn read(&self) -> impl Eff<Both, u64> {
            pure(self.0).sub::<Both>()
        }
    }

    let sum = eff! { Square::open().perform() + Square::size().perform() + Square(300).read().perform() };
    assert_eq!(sum.provide(Limit, 1).listen(Log).run().0, 321);
}

#[test]
fn a_function_is_an_eff_of_the_sorted_set() {
    #[effectful(Tell<Log>, Put<Count>, Ask<Limit>, Get<Count>, Tell<Log>)]
    fn listed() {}

    fn named() -> impl Eff<Effects![Ask<Limit>, State<Count>, Tell<Log>], ()> {
        listed()
    }
    assert_eq!(named().provide(Limit, 0).with_state(Count, 1).listen(Log).run(), (((), 1), String::new()));
}

mod lists {
    use graded::prelude::*;

    label!(A: u8);
    label!(B: u8);
    label!(C: u8);

    type Alias = Ask<B>;
    type Group = Effects![Ask<C>, Ask<A>];

    #[effectful(Ask<A>, Ask<B>, Ask<C>)]
    fn asked() -> [u8; 3] {
        [ask(A).perform(), ask(B).perform(), ask(C).perform()]
    }

    /// The list as it is written has each effect in another way: twice, in a group, and as two halves.
    #[effectful(Put<A>, Alias, ..Group, Ask<B>, Get<A>)]
    fn mixed() -> ([u8; 3], [u8; 3], u8) {
        modify(A, |value| *value += 1).perform();
        (asked().perform(), [ask(A).perform(), ask(B).perform(), ask(C).perform()], get(A).perform())
    }

    #[test]
    fn each_step_reaches_its_own_handler_however_the_list_has_its_effect() {
        let work = mixed().provide(A, 1).provide(B, 2).provide(C, 3).with_state(A, 8);
        assert_eq!(work.run(), (([1, 2, 3], [1, 2, 3], 9), 9));
    }
}

#[test]
fn an_operation_may_return_a_lifetime_that_no_argument_has() {
    #[effect]
    trait Name {
        fn name<'a>() -> &'a str;
    }

    #[effect]
    trait First {
        fn first<'a, 'b: 'a>(&self, item: <&'b [u8] as IntoIterator>::Item) -> Box<dyn Fn() -> &'a u8 + 'a>;
    }

    struct Ada;

    #[handler]
    impl NameHandler for Ada {
        fn name<'a>(&mut self) -> &'a str {
            "Ada"
        }
    }

    #[handler]
    impl FirstHandler for Ada {
        fn first<'a, 'b: 'a>(&self, item: &'b u8) -> Box<dyn Fn() -> &'a u8 + 'a> {
            Box::new(move || item)
        }
    }

    assert_eq!((Name::name().handle(Name, Ada).run(), *First::first(&3).handle(First, Ada).run()()), ("Ada", 3));
}
