//! Warnings that depend on a type: a `#[must_use]` function's value that a step drops, and a computation that `let _` does.
//!
//! **The problem.** A macro sees no types, and stable Rust has no "warn if this type has that trait". A method lookup
//! could choose, but it would also force a type that is still being inferred, and so reject valid code.
//!
//! **The trick.** The expansion calls a function here as a statement, and `unused_must_use` looks at its result once all
//! types are known. That result depends on the type `K` of a literal `0`. Where just one bound on `K` fits, rustc
//! takes that, and where several do, it falls back to `i32`.
//!
//! **An example.** `let _ = make();` also runs `thrown_away(0, &value);`. For a `String`, only the impl for `u8` fits, and
//! the result is `()`. For a computation, that for `i32` fits too, so the result is [`Unperformed`].
//!
//! It stays because nothing else catches these mistakes. The marks on steps cost at most 2% of a check.

use super::base::Computation;
use crate::index::abort::Never;
use crate::monad::node::Node;

/// The result of a `#[must_use]` function has the bound `Marked<u8>`, which rustc prefers to this impl.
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

/// What `let _ =` leaves unused of a `Self`.
pub trait ThrownAway<K> {
    /// `()`, or [`Unperformed`] in a tuple, which keeps rustc from advising `let _ =`.
    type Unused;
    /// Its value.
    const UNUSED: Self::Unused;
}

impl<T> ThrownAway<u8> for T {
    type Unused = ();
    const UNUSED: () = ();
}

macro_rules! decided_late {
    ($($ty:ty),*) => {$(
        impl ThrownAway<i32> for $ty {
            type Unused = ();
            const UNUSED: () = ();
        }
    )*};
}

// The type of arithmetic on literals, or of a call that never returns, is decided at the same moment as `K`.
decided_late!((), Never, bool, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Makes `let _ =` warn about another kind of step. Not every `Graded` type is one: a `Result` is too.
macro_rules! is_lazy {
    ([$($generics:tt)*] $step:ty) => {
        impl<$($generics)*> $crate::computation::unused::ThrownAway<i32> for $step {
            type Unused = ($crate::computation::unused::Unperformed,);
            const UNUSED: Self::Unused = ($crate::computation::unused::Unperformed,);
        }
    };
}
pub(crate) use is_lazy;

is_lazy!([M: Computation] M);
is_lazy!([T, I, A, P] Node<T, I, A, P>);

/// Stands for a computation that was thrown away.
#[must_use = "this computation never runs: add `.perform()`, or in `do_!` write `_ <- step;`; to drop it unperformed, write `drop(..)`"]
pub struct Unperformed;

/// Goes beside a value that is bound to `_`.
#[inline(always)]
pub const fn thrown_away<K: Copy, T: ThrownAway<K>>(_: K, _: &T) -> T::Unused {
    T::UNUSED
}
