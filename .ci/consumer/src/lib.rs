//! Uses every macro of the library, which it knows as `fx`, under the strictest lints.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use fx::category::{halt_unless, mark, Allow, Hlt, Os};
use fx::control::search::{choose, Search};
use fx::control::{PauseOn, Step};
use fx::message::Immutable;
use fx::prelude::*;
use fx::record::RunWith;

label!(
    /// A counter.
    pub Count: u64
);
label!(
    /// A generic label.
    pub Stack<T>: Vec<T>
);
fx::category!(
    /// A category of one's own.
    pub Network: Os
);

/// Has an operation of each ordinary kind.
#[effect(resumable)]
pub trait Say {
    /// Takes a borrow.
    fn line(text: &str);
    /// Takes a value, and returns one.
    fn number(n: u64) -> u64;
}

/// Has async operations.
#[effect]
pub trait Fetch {
    /// Shares its handler.
    async fn peek(&self, key: &str) -> usize;
    /// Borrows its handler alone.
    async fn take(key: String) -> usize;
}

/// Handles both effects.
#[derive(Immutable)]
pub struct Echo(pub usize);

#[handler(State<Count>)]
impl SayHandler for Echo {
    fn line(&mut self, text: &str) {
        self.0 += text.len();
    }

    fn number(&mut self, n: u64) -> u64 {
        n + get(Count).perform()
    }
}

#[handler]
impl FetchHandler for Echo {
    async fn peek(&self, key: &str) -> usize {
        std::future::ready(self.0 + key.len()).await
    }

    async fn take(&mut self, key: String) -> usize {
        std::future::ready(self.0 + key.len()).await
    }
}

/// A trait with an effectful method.
pub trait Speak {
    /// Says something.
    #[effectful(Say)]
    fn speak(&self, times: u64) -> u64;
}

impl Speak for Echo {
    #[effectful(Say)]
    fn speak(&self, times: u64) -> u64 {
        if times == 0 {
            return 0;
        }
        Say::line("hello").perform();
        Say::number(times).perform() + self.speak(times - 1).perform()
    }
}

/// Is polymorphic, recursive and fallible.
#[effectful(..E, State<Stack<T>>)]
pub fn collect<E: Lacks<Os>, T>(items: &[u64], mut f: impl FnMut(&u64) -> impl Eff<E, T>) -> Option<usize> {
    let (first, rest) = items.split_first()?;
    let item = f(first).perform();
    modify(Stack, |stack| stack.push(item)).perform();
    Some(collect(rest, f).perform().unwrap_or(0) + 1)
}

/// Exposes one check and conceals another.
#[effectful(Hlt, Network)]
pub fn ping(n: u64) {
    mark(Network).perform();
    fx::expose!([Hlt], {
        halt_unless(n > 0, "zero").perform();
        fx::conceal!([Hlt], halt_unless(n < 9, "large").perform());
    });
}

/// Searches recursively.
#[must_use]
pub fn bits(width: u32) -> impl Search<Effects![], u32> {
    fx::search! {
        if width == 0 { pure(0) } else { bit <- choose(0..2); rest <- bits(width - 1); pure(rest * 2 + bit) }
    }
}

/// Names a set in its type.
#[must_use]
pub fn greet() -> impl Eff<Effects![Say, State<Count>, Ask<Count>, Tell<Count>], Vec<u8>> {
    Say::line("hello").map(|()| Vec::new()).sub()
}

/// Is async.
#[effectful(Fetch, State<Count>)]
pub async fn both(key: &str) -> usize {
    put(Count, std::future::ready(1).await).perform();
    Fetch::peek(key).perform() + eff!(async { Fetch::take(key.into()).perform() }).perform()
}

/// Runs everything above.
///
/// # Panics
///
/// On a wrong answer.
pub fn check() {
    assert_eq!(Echo(0).speak(2).handle(Say, Echo(0)).with_state(Count, 10).run(), (23, 10));
    assert!(matches!(Echo(0).speak(1).pause_on(Say).run(), Step::Paused(SayCall::Line(..))));
    assert_eq!(collect(&[1, 2], |n: &u64| pure(n + 1)).with_state(Stack, Vec::new()).run(), (Some(2), vec![2, 3]));
    ping(1).allow::<Effects![Hlt, Os]>().run();

    let step = do_! { n <- get(Count); if n > 0 { put(Count, n + 1) } else { pure(()) } };
    let step = eff! { step.perform(); };
    assert_effects!(step, [State<Count>]);
    let ((), written): ((), fx::Record![Count]) = step.run_with(fx::record![Count = 1]);
    let written: fx::record::Record<fx::Fields![Count]> = written;
    assert_eq!(written.get(Count), &2);

    assert_eq!(bits(1).all().run(), [0, 1]);
    assert_eq!(fx::vector![1, 2].iter().sum::<u8>(), 3);
    fx::assert_laws! { monad: fx::Effectful, value: 1, m: pure(2), f: pure, g: pure, observe: |m| m.run() }

    let task = std::pin::pin!(both("key").handle(Fetch, Echo(1)).with_state(Count, 0));
    let polled = std::future::Future::poll(task, &mut std::task::Context::from_waker(std::task::Waker::noop()));
    assert_eq!(polled, std::task::Poll::Ready((8, 1)));
}

/// Its value is not to be ignored.
#[must_use]
#[effectful]
pub fn answer() -> u8 {
    42
}
