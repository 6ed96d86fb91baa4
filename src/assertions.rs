//! Compile-time checks of an index.

use crate::monad::Graded;
use crate::set::SameMembers;

/// Checks at compile time that a computation's index is exactly the listed set. It does not consume it.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u64);
/// let swap = get(Count).bind(|n| put(Count, n));
/// assert_effects!(swap, [Get<Count>, Put<Count>]);
/// assert_effects!(swap, [State<Count>]);
/// ```
#[macro_export]
macro_rules! assert_effects {
    ($computation:expr, [$($effects:tt)*] $(,)?) => {
        $crate::__private::has_index::<$crate::Effects![$($effects)*], _>(&$computation)
    };
}

/// Compiles if the index of `M` has exactly the members of `E`.
#[inline(always)]
pub const fn has_index<E, M: Graded<Index: SameMembers<E>>>(_: &M) {}

/// Compiles if both computations have one index.
#[inline(always)]
pub const fn same_index<M: Graded, N: Graded<Index = M::Index>>(_: &M, _: &N) {}
