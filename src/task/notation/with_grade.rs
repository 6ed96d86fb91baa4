//! The methods of a graded computation that is async.

use crate::instances::grade::WithGrade;
use crate::task::boxed::{BoxAsync, LocalBoxAsync};
use crate::task::computation::{Async, Task};

impl<T, I, U: Task> WithGrade<T, I, Async<U>> {
    /// Applies a plain function to the output of async steps.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// use graded::{instances::{cost::Cost, grade::WithGrade}, typenum::U1};
    ///
    /// let call = WithGrade::<Cost, U1, _>::new(Cost(()), eff!(async { 20 }));
    /// assert_eq!(call.map(|n| n + 1).within::<U1>().await, 21);
    /// # });
    /// ```
    pub fn map<B>(
        self,
        f: impl FnOnce(U::Output) -> B,
    ) -> WithGrade<T, I, Async<impl Task<Effects = U::Effects, Output = B>>> {
        self.rewrap(|work| work.map(f))
    }

    /// As [`Async::boxed`], which gives the steps a type that can be named, and allows recursion.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// use graded::{instances::{cost::Cost, grade::WithGrade}, typenum::U1};
    ///
    /// let call: WithGrade<Cost, U1, BoxAsync<'_, Effects![], u8>> = WithGrade::new(Cost(()), eff!(async { 7 })).boxed();
    /// assert_eq!(call.within::<U1>().await, 7);
    /// # });
    /// ```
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
