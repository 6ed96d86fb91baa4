//! Recovery from the errors of async work.

use crate::computation::never::{Converts, Identity, fit};
use crate::effectful;
use crate::effects::raise::{HandleRaise, Raise};
use crate::index::label::Label;
use crate::poly::callback::FnOnce1;
use crate::task::awaitable::{AsyncEff, Awaitable};
use crate::task::computation::{Async, Task};
use crate::task::loan::converted::as_async;

/// Performs `attempt` until it does not raise `label`, at most `1 + retries` times. The last error is raised.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// label!(Busy: ());
/// label!(Tried: u32);
///
/// let attempt = || tell(Tried, 1).then(raise(Busy, ())).map(|_| ());
/// assert_eq!(retry(Busy, 2, attempt).catch(Busy).listen(Tried).await, (Err(()), 3));
/// # });
/// ```
#[effectful(..E, Raise<L>)]
pub async fn retry<E, L: Label, A>(
    label: L,
    retries: usize,
    mut attempt: impl FnMut() -> impl AsyncEff<Effects![Raise<L>, ..E], A>,
) -> A {
    for _ in 0..retries {
        if let Ok(value) = attempt().catch(label).perform() {
            return value;
        }
    }
    attempt().perform()
}

/// Performs `action`, and if it raises `label`, performs what `fallback` makes of the error.
///
/// `fallback` is a closure that returns a computation. If that only raises, it fits any `A`.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// label!(Failure: u8);
/// assert_eq!(recover(Failure, raise(Failure, 4).map(|_| 0), |code| eff!(async move { code + 1 })).await, 5);
/// # });
/// ```
#[effectful(..E, ..F)]
pub async fn recover<E, F, L: Label, A>(
    label: L,
    action: impl AsyncEff<Effects![Raise<L>, ..E], A>,
    fallback: impl FnOnce1<L::Value, Out: FitsLater<A, Index = F>>,
) -> A {
    let error = match action.catch(label).perform() {
        Ok(value) => return value,
        Err(error) => error,
    };
    fitted_async(fallback(error)).perform()
}

/// As `FitsOutput`, for a computation that may be async. One bound on the output would serve both, but rustc would not
/// infer the output through it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation with the output `{A}`")]
pub trait FitsLater<A>: Awaitable {
    /// Converts the output.
    fn convert(output: Self::Value) -> A;
}

#[diagnostic::do_not_recommend]
impl<M: Awaitable, A> FitsLater<A> for M
where
    dyn Identity<M::Value>: Converts<M::Value, A, Chosen = ()>,
{
    fn convert(output: M::Value) -> A {
        fit(output)
    }
}

fn fitted_async<M: FitsLater<A>, A>(computation: M) -> Async<impl Task<Effects = M::Index, Output = A>> {
    as_async(computation).map(M::convert as fn(M::Value) -> A)
}
