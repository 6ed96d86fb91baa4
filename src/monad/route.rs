//! Decides, from their monads alone, how two computations meet.
//!
//! Each route then has one impl to try, so a failure inside it keeps its own message.

use super::Graded;
use core::marker::PhantomData;

/// A step of the monad `Self` can meet one of `Other`.
#[diagnostic::on_unimplemented(
    message = "a step of `{Other}` cannot be combined with a step of `{Self}`",
    note = "one block uses one monad; to discard a plain value, write `let _ = ..;`"
)]
pub trait Route<Other> {
    /// How.
    type Via;
}

/// The route between the computations `M` and `N`.
pub type Via<M, N> = <<M as Graded>::Monad as Route<<N as Graded>::Monad>>::Via;

/// Both are computations of `T`.
pub struct SameMonad<T>(PhantomData<T>);

#[diagnostic::do_not_recommend]
impl<T> Route<T> for T {
    type Via = SameMonad<T>;
}
