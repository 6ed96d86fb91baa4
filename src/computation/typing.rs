//! Code that never runs, and only tells rustc about types and lints.

/// `None`, for a `return` that is never reached and only fixes a type.
#[inline(always)]
pub fn none<A>() -> Option<A> {
    None
}

/// A value of any type, in code that is never reached.
#[inline(always)]
pub fn unreached<A>() -> A {
    unreachable!("this code exists only for its type")
}

/// Rustc prints this name when `main` is effectful.
pub trait AddHandlersAndRunItInAPlainMain {}

impl<M> AddHandlersAndRunItInAPlainMain for M {}

/// What `#[track_caller]` uses, for its warning.
#[deprecated = "`#[track_caller]` cannot reach an effectful body, which runs after its call has returned: \
                pass `Location::caller()` in from a plain function"]
pub const TRACK_CALLER: () = ();

/// The result of a `#[must_use]` function has the bound `Marked<u8>`.
///
/// `K` is the type of an integer literal. Rustc prefers that bound to this impl, and otherwise falls back to `i32`.
pub trait Marked<K> {}

impl<M, K> Marked<K> for M {}

/// `computation`, which decides the type `K`.
#[inline(always)]
pub fn marked<K, M: Marked<K>>(_: K, computation: M) -> M {
    computation
}

/// What a step that is a statement leaves unused.
pub trait Discards {
    /// Something that is `#[must_use]`, or not.
    type Unused: Default;
}

impl Discards for i32 {
    type Unused = ();
}

impl Discards for u8 {
    type Unused = PerformedValue;
}

/// Stands for the value of a `#[must_use]` function.
#[derive(Default)]
#[must_use = "this function is `#[must_use]`, so the value that `.perform()` gives should be used"]
pub struct PerformedValue;

/// Goes in front of a step that is a statement.
#[inline(always)]
pub fn discarded<K: Discards>(_: K) -> K::Unused {
    K::Unused::default()
}
