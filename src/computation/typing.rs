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
