//! A writer that keeps every write apart (section 4 of the paper). Its index is a frunk `HList`.
//!
//! ```
//! use graded::do_;
//! use graded::instances::write_once::put;
//!
//! let ((), written) = do_! { put(1); put("two"); put(3) }.run();
//! assert_eq!(written.into_tuple2(), (1, ("two", 3)));
//! ```

use crate::monad::{Bind, GradedMonad, Plus, Then};
use crate::set::{HCons, HNil, One};
use core::ops::Add;

/// The monad of [`WriteOnce`].
pub enum WritingOnce {}

/// A value, and the list `W` of all that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct WriteOnce<W, A>(A, W);

super::graded_by!(WritingOnce: WriteOnce);
super::join_equal!([W, A] WritingOnce: WriteOnce<W, A>;);

impl<W, A> WriteOnce<W, A> {
    /// The value and the writes, in order.
    ///
    /// ```
    /// # use graded::{do_, frunk::hlist, instances::write_once::put};
    /// assert_eq!(do_! { put(1); put('a') }.run(), ((), hlist![1, 'a']));
    /// ```
    pub fn run(self) -> (A, W) {
        (self.0, self.1)
    }
}

/// Writes `value`.
///
/// ```
/// # use graded::{frunk::hlist, instances::write_once::put};
/// assert_eq!(put('a').run(), ((), hlist!['a']));
/// ```
pub fn put<T>(value: T) -> WriteOnce<One<T>, ()> {
    WriteOnce((), HCons { head: value, tail: HNil })
}

impl GradedMonad for WritingOnce {
    type Unit = HNil;
    type Pure<A> = WriteOnce<HNil, A>;

    fn pure<A>(value: A) -> WriteOnce<HNil, A> {
        WriteOnce(value, HNil)
    }
}

impl<W: Add<V>, V> Plus<W, V> for WritingOnce {
    type Sum = W::Output;
}

impl<W: Add<V>, V, A, B, K: Then<A, Next = WriteOnce<V, B>>> Bind<WriteOnce<W, A>, WriteOnce<V, B>, K> for WritingOnce {
    type Output = WriteOnce<W::Output, B>;

    fn bind(WriteOnce(value, earlier): WriteOnce<W, A>, rest: K) -> Self::Output {
        let WriteOnce(value, later) = rest.resume(value);
        WriteOnce(value, earlier + later)
    }
}
