//! The computation that does nothing.

use super::base::Computation;
use crate::index::abort::Outcome;
use crate::index::effect::Env;
use crate::index::seal::Seal;
use crate::set::HNil;

/// The computation that [`pure`] returns.
#[derive(Clone, Copy, Debug)]
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Pure<A>(A);

/// The computation that has no effects and returns `value`.
///
/// In a [`do_!`](crate::do_) block it serves for every graded monad.
///
/// ```
/// # use graded::prelude::*;
/// assert_eq!(pure(7).run(), 7);
/// ```
#[inline(always)]
pub fn pure<A>(value: A) -> Pure<A> {
    Pure(value)
}

#[diagnostic::do_not_recommend]
impl<A> Computation for Pure<A> {
    type Effects = HNil;
    type Output = A;
    type Listed = HNil;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn run_in(self, _: Env<'_, HNil>) -> Outcome<A> {
        Ok(self.0)
    }
}
