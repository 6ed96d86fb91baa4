//! Loops, choices and clean-ups over effectful callbacks.
//!
//! Each has exactly the effects of its callbacks. The loops take any iterator, and run in linear time
//! and constant stack.
//!
//! ```
//! use graded::combinators::{filter, map};
//! use graded::prelude::*;
//!
//! label!(Seen: u32);
//!
//! let evens = filter(1..=6, |&n: &u32| tell(Seen, 1).map(move |()| n % 2 == 0));
//! let squares = evens.bind(|evens| map(evens, |n| pure(n * n)));
//! assert_eq!(squares.listen(Seen).run(), (vec![4, 16, 36], 6));
//! ```

#[cfg(feature = "alloc")]
use crate::computation::base::BoxEff;
use crate::computation::base::{Computation, Eff};
use crate::computation::body::block;
use crate::computation::clean_up::after_clean_up;
#[cfg(feature = "std")]
use crate::computation::leaving::Leaving;
use crate::computation::never::{FitsOutput, fitted};
use crate::effectful;
use crate::effects::raise::{HandleRaise, Raise, raise};
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::index::label::Label;
use crate::poly::callback::FnOnce1;
use crate::set::Union;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Performs `f` for each item, in order.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Total: u32);
/// assert_eq!(for_each(1..=3, |n| tell(Total, n)).listen(Total).run(), ((), 6));
/// ```
#[effectful(..E)]
pub fn for_each<E, T>(items: impl IntoIterator<Item = T>, mut f: impl FnMut(T) -> impl Eff<E, ()>) {
    for item in items {
        f(item).perform();
    }
}

/// Collects the output of `f` for each item. The result is its only allocation.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Rate: u32);
/// assert_eq!(map(1..=3, |n| asks(Rate, move |rate| n * rate)).provide(Rate, 2).run(), [2, 4, 6]);
/// ```
#[cfg(feature = "alloc")]
#[effectful(..E)]
pub fn map<E, T, U>(items: impl IntoIterator<Item = T>, mut f: impl FnMut(T) -> impl Eff<E, U>) -> Vec<U> {
    let items = items.into_iter();
    let mut outputs = Vec::new();
    // An endless iterator, which an abort may cut short, has a hint that cannot be reserved.
    _ = outputs.try_reserve_exact(items.size_hint().0);
    for item in items {
        outputs.push(f(item).perform());
    }
    outputs
}

/// Collects the items for which `keep` gives `true`. A closure states its argument's type: `|n: &u32|`.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Least: u32);
/// assert_eq!(filter(1..=3, |&n: &u32| asks(Least, move |least| n >= *least)).provide(Least, 2).run(), [2, 3]);
/// ```
#[cfg(feature = "alloc")]
#[effectful(..E)]
pub fn filter<E, T>(items: impl IntoIterator<Item = T>, mut keep: impl FnMut(&T) -> impl Eff<E, bool>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if keep(&item).perform() {
            kept.push(item);
        }
    }
    kept
}

/// Threads an accumulator through the items, from the left.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Rate: u32);
/// assert_eq!(fold(1..=3, 0, |sum, n| asks(Rate, move |rate| sum + n * rate)).provide(Rate, 2).run(), 12);
/// ```
#[effectful(..E)]
pub fn fold<E, T, A>(items: impl IntoIterator<Item = T>, initial: A, mut f: impl FnMut(A, T) -> impl Eff<E, A>) -> A {
    let mut accumulator = initial;
    for item in items {
        accumulator = f(accumulator, item).perform();
    }
    accumulator
}

/// The first item for which `test` gives `true`. Later items are not visited.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Tried: u32);
/// assert_eq!(find(1.., |&n: &u32| tell(Tried, 1).map(move |()| n * n > 8)).listen(Tried).run(), (Some(3), 3));
/// ```
#[effectful(..E)]
pub fn find<E, T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(&T) -> impl Eff<E, bool>) -> Option<T> {
    for item in items {
        if test(&item).perform() {
            return Some(item);
        }
    }
    None
}

/// Performs `action` if `condition` holds.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Total: u32);
/// assert_eq!(when(2 > 1, tell(Total, 5)).listen(Total).run().1, 5);
/// ```
#[effectful(..E)]
pub fn when<E, A>(condition: bool, action: impl Eff<E, A>) {
    if condition {
        action.perform();
    }
}

/// Performs `action` if `condition` does not hold.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Total: u32);
/// assert_eq!(unless(2 > 1, tell(Total, 5)).listen(Total).run().1, 0);
/// ```
#[effectful(..E)]
pub fn unless<E, A>(condition: bool, action: impl Eff<E, A>) {
    when(!condition, action).perform();
}

/// Performs both, in order, and pairs their outputs.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Port: u16);
/// assert_eq!(zip(pure("localhost"), ask(Port)).provide(Port, 80).run(), ("localhost", 80));
/// ```
#[effectful(..E, ..F)]
pub fn zip<E, F, A, B>(first: impl Eff<E, A>, second: impl Eff<F, B>) -> (A, B) {
    (first.perform(), second.perform())
}

/// Performs `attempt` until it does not raise `label`, at most `1 + retries` times. The last error is raised.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Busy: ());
/// label!(Tried: u32);
/// let outcome = retry(Busy, 2, || tell(Tried, 1).then(raise(Busy, ())).map(|_| ())).catch(Busy).listen(Tried).run();
/// assert_eq!(outcome, (Err(()), 3));
/// ```
#[effectful(..E, Raise<L>)]
pub fn retry<E, L: Label, A>(
    label: L,
    retries: usize,
    mut attempt: impl FnMut() -> impl Eff<Effects![Raise<L>, ..E], A>,
) -> A {
    for _ in 0..retries {
        if let Ok(value) = attempt().catch(label).perform() {
            return value;
        }
    }
    attempt().perform()
}

/// Performs `check` for every item, even after one has raised `label`. Gives all the outputs, or else all the errors.
///
/// ```
/// # use graded::{combinators::validate, effects::OrRaise, prelude::*};
/// label!(Invalid: String);
///
/// let number = |text: &'static str| text.parse::<u8>().map_err(|_| format!("{text}?")).or_raise(Invalid);
/// assert_eq!(validate(Invalid, ["1", "2"], number).run(), Ok(vec![1, 2]));
/// assert_eq!(validate(Invalid, ["a", "2", "c"], number).run(), Err(vec!["a?".into(), "c?".into()]));
/// ```
#[cfg(feature = "alloc")]
#[effectful(..E)]
pub fn validate<E, L: Label, T, U>(
    label: L,
    items: impl IntoIterator<Item = T>,
    mut check: impl FnMut(T) -> impl Eff<Effects![Raise<L>, ..E], U>,
) -> Result<Vec<U>, Vec<L::Value>> {
    let (mut outputs, mut errors) = (Vec::new(), Vec::new());
    for item in items {
        match check(item).catch(label).perform() {
            Ok(output) => outputs.push(output),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(outputs) } else { Err(errors) }
}

/// Performs `action`, and if it raises `label`, performs what `fallback` makes of the error.
///
/// `fallback` is a closure that returns a computation. If that only raises, it fits any `A`.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Failure: u8);
/// assert_eq!(recover(Failure, raise(Failure, 4).map(|_| 0), |code| pure(code + 1)).run(), 5);
/// ```
#[effectful(..E, ..F)]
pub fn recover<E, F, L: Label, A>(
    label: L,
    action: impl Eff<Effects![Raise<L>, ..E], A>,
    fallback: impl FnOnce1<L::Value, Out: FitsOutput<A, Effects = F>>,
) -> A {
    match action.catch(label).perform() {
        Ok(value) => value,
        Err(error) => fitted(fallback(error)).perform(),
    }
}

/// The value in `result`, or its error, converted as `?` would, raised as `label`.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Failure: String);
/// assert_eq!(from_result(Failure, Err::<u8, _>("no")).catch(Failure).run(), Err("no".to_string()));
/// ```
#[effectful(Raise<L>)]
pub fn from_result<L: Label, A>(label: L, result: Result<A, impl Into<L::Value>>) -> A {
    match result {
        Ok(value) => value,
        Err(error) => raise(label, error.into()).perform(),
    }
}

/// The value in `option`, or what `error` makes, raised as `label`.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Failure: &'static str);
/// assert_eq!(from_option(Failure, "".chars().next(), || "empty").catch(Failure).run(), Err("empty"));
/// ```
#[effectful(Raise<L>)]
pub fn from_option<L: Label, A>(label: L, option: Option<A>, error: impl FnOnce() -> L::Value) -> A {
    from_result(label, option.ok_or_else(error)).perform()
}

/// Performs `action`, then `cleanup`: once, whether `action` returns or aborts.
///
/// `cleanup` sees the state as `action` left it. If both abort, the abort of `cleanup` wins. A panic,
/// or dropping a continuation, runs destructors only, because no handler is there to perform anything.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Failure: ());
/// label!(Log: String);
/// assert_eq!(finally(raise(Failure, ()), tell(Log, "closed".into())).catch(Failure).listen(Log).run().1, "closed");
/// ```
#[effectful(..E, ..F)]
pub fn finally<E, F, A>(action: impl Eff<E, A>, cleanup: impl Eff<F, ()>) -> A {
    guarded((), |(), env| action.run_in(env), |()| cleanup).perform()
}

/// Acquires a resource, uses it, and releases it as [`finally`] does. Both callbacks get the handle.
///
/// ```
/// # use graded::{combinators::bracket, prelude::*};
/// label!(Log: String);
/// label!(Failure: u8);
///
/// let work = bracket(pure(7), |id| raise(Failure, id).map(|_| ()), |id| tell(Log, format!("closed {id}")));
/// assert_eq!(work.catch(Failure).listen(Log).run(), (Err(7), "closed 7".to_string()));
/// ```
#[effectful(..E, ..F, ..G)]
pub fn bracket<E, F, G, R: Clone, A>(
    acquire: impl Eff<E, R>,
    body: impl FnOnce(R) -> impl Eff<F, A>,
    release: impl FnOnce(R) -> impl Eff<G, ()>,
) -> A {
    guarded(acquire.perform(), |resource, env| body(resource.clone()).run_in(env), release).perform()
}

/// As [`bracket`], for a resource that is not `Clone`: `body` borrows it, and `release` then owns it.
///
/// `body` is an `#[effectful]` function, or a closure passed through [`borrowing_mut`].
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// label!(Log: String);
///
/// #[effectful]
/// fn fill(draft: &mut String) {
///     draft.push_str("text");
/// }
///
/// assert_eq!(bracket_mut(pure(String::new()), fill, |draft| tell(Log, draft)).listen(Log).run().1, "text");
/// ```
#[effectful(..E, ..F, ..G)]
pub fn bracket_mut<E, F, G, R, A>(
    acquire: impl Eff<E, R>,
    body: impl FnOnce(&mut R) -> impl Eff<F, A>,
    release: impl FnOnce(R) -> impl Eff<G, ()>,
) -> A {
    guarded(acquire.perform(), |resource, env| body(resource).run_in(env), release).perform()
}

/// Lets a closure return a boxed computation that borrows its argument, which rustc cannot infer alone. It may
/// borrow the caller's locals too.
///
/// ```
/// # use graded::{combinators::{borrowing, filter}, prelude::*};
/// label!(Prefix: String);
///
/// let words = ["ant", "bee"].map(String::from);
/// let matching = filter(words, borrowing(|word: &String| asks(Prefix, |prefix| word.starts_with(prefix)).boxed()));
/// assert_eq!(matching.provide(Prefix, "b".into()).run(), ["bee"]);
/// ```
#[cfg(feature = "alloc")]
// The result's type says that `'locals` outlives the argument, so the closure need not work for a longer one.
pub fn borrowing<'locals, T: ?Sized, E, A, F: FnMut(&T) -> BoxEff<'_, E, A, &'locals ()>>(callback: F) -> F {
    callback
}

/// As [`borrowing`], for a `&mut` argument.
///
/// ```
/// # use graded::{combinators::*, prelude::*};
/// let pop = borrowing_mut(|stack: &mut Vec<u8>| eff!(move { stack.pop() }).boxed());
/// assert_eq!(bracket_mut(pure(vec![1, 2]), pop, |_| pure(())).run(), Some(2));
/// ```
#[cfg(feature = "alloc")]
pub fn borrowing_mut<'locals, T: ?Sized, E, A, F: FnMut(&mut T) -> BoxEff<'_, E, A, &'locals ()>>(callback: F) -> F {
    callback
}

/// Performs `action` on `resource`, and then `release`, as [`finally`] describes.
#[inline(always)]
fn guarded<R, A, E: Combine<G>, G: EffectSet, N: Eff<G, ()>>(
    mut resource: R,
    action: impl FnOnce(&mut R, Env<'_, E>) -> Outcome<A>,
    release: impl FnOnce(R) -> N,
) -> impl Eff<Union<E, G>, A> {
    block(move |env| {
        let (inside, after) = E::split(env);
        #[cfg(feature = "std")]
        let outcome = match Leaving::catch(|| action(&mut resource, inside)) {
            Ok(outcome) => outcome,
            Err(leaving) => return Err(leaving.after(|| release(resource).run_in(after))),
        };
        #[cfg(not(feature = "std"))]
        let outcome = action(&mut resource, inside);
        match outcome {
            Ok(value) => release(resource).run_in(after).map(|()| value),
            Err(Abort::DROP) => Err(Abort::DROP),
            Err(abort) => Err(after_clean_up(inside, abort, || release(resource).run_in(after))),
        }
    })
}
