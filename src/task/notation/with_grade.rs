//! The methods of a graded computation that is async.

use crate::instances::grade::WithGrade;
use crate::task::boxed::{BoxAsync, LocalBoxAsync};
use crate::task::computation::{Async, Task};

impl<T, I, U: Task> WithGrade<T, I, Async<U>> {
    /// Applies a plain function to the output of async steps.
    pub fn map<B>(
        self,
        f: impl FnOnce(U::Output) -> B,
    ) -> WithGrade<T, I, Async<impl Task<Effects = U::Effects, Output = B>>> {
        self.rewrap(|work| work.map(f))
    }

    /// As [`Async::boxed`], which gives the steps a type that can be named, and allows recursion.
    pub fn boxed<'a>(self) -> WithGrade<T, I, BoxAsync<'a, U::Effects, U::Output>>
    where
        U: Send + 'a,
    {
        self.rewrap(Async::boxed)
    }

    /// As [`Async::boxed_local`].
    pub fn boxed_local<'a>(self) -> WithGrade<T, I, LocalBoxAsync<'a, U::Effects, U::Output>>
    where
        U: 'a,
    {
        self.rewrap(Async::boxed_local)
    }
}
