//! Graded monads other than `Eff`. [`do_!`](crate::do_) and [`pure`](crate::pure) serve them all.
//!
//! | Module | Index | Its monoid |
//! | --- | --- | --- |
//! | [`counter`] | a cost | addition |
//! | [`grade`], [`cost`] | your own or a cost, and an effect set | its own, and union |
//! | [`lazy`] | `()` | trivial: your own monads that are made of closures |
//! | [`maybe`] | whether there is a value | conjunction |
//! | [`plain`] | `()` | trivial: `Option`, `Result`, `Vec`, and your own monads |
//! | [`protocol`] | a pre- and a post-condition, as a grade | composition, where they meet |
//! | [`read_once`] | the types read | concatenation |
//! | [`stencil`] | the offsets read | union |
//! | [`typestate`] | the types of a state before and after, and an effect set | composition, and union |
//! | [`update`] | the type last written | the later write wins |
//! | `vector` | a length | multiplication |
//! | [`write_once`] | the types written | concatenation |
//!
//! [`loops`] repeats the steps of a grade. [`implicit`] has the paper's `merge` and the product comonad.

pub mod cost;
pub mod counter;
pub mod grade;
pub mod implicit;
pub mod lazy;
pub mod loops;
pub mod maybe;
mod over_budget;
pub mod plain;
pub mod protocol;
pub mod read_once;
pub mod stencil;
pub mod typestate;
pub mod update;
#[cfg(feature = "alloc")]
pub mod vector;
pub mod write_once;

/// Implements `Graded` for a type whose last two parameters are its index and its value.
macro_rules! graded_by {
    ($monad:ty: $name:ident) => {
        #[diagnostic::do_not_recommend]
        impl<I, A> $crate::monad::Graded for $name<I, A> {
            type Monad = $monad;
            type Index = I;
            type Value = A;
        }

        impl $crate::monad::AcceptsPure for $monad {}
    };
}
use graded_by;

/// Implements `Join` for branches that must have the same index.
macro_rules! join_equal {
    ($([$($generics:tt)*] $monad:ty: $computation:ty;)*) => {$(
        impl<$($generics)*> $crate::monad::Join<$computation, $computation> for $monad {
            type Output = $computation;

            #[inline(always)]
            fn join(chosen: $crate::monad::Either<$computation, $computation>) -> $computation {
                let ($crate::monad::Either::Left(computation) | $crate::monad::Either::Right(computation)) = chosen;
                computation
            }
        }
    )*};
}
use join_equal;
