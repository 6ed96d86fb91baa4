//! A cell whose type is that of the last write (section 4.1 of the paper).
//!
//! ```
//! use graded::do_;
//! use graded::instances::update::{Update, Written, put};
//!
//! let last: Update<Written<&str>, ()> = do_! { put(42); put("hello") };
//! assert_eq!(last.run(), ((), Written("hello")));
//! ```

use crate::monad::{Bind, GradedMonad, Plus, Then};

/// The monad of [`Update`].
pub enum Updating {}

/// The cell when nothing has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unwritten;

/// The cell after a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written<T>(pub T);

/// A value, and the cell `W`: [`Unwritten`] or [`Written`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Update<W, A>(A, W);

super::graded_by!(Updating: Update);
super::join_equal!([W, A] Updating: Update<W, A>;);

impl<W, A> Update<W, A> {
    /// The value and the cell.
    ///
    /// ```
    /// # use graded::{do_, instances::update::*};
    /// assert_eq!(do_! { put(1); put('a') }.run(), ((), Written('a')));
    /// ```
    pub fn run(self) -> (A, W) {
        (self.0, self.1)
    }
}

/// Replaces the cell, whatever type it had.
///
/// ```
/// # use graded::instances::update::*;
/// assert_eq!(put('a').run(), ((), Written('a')));
/// ```
pub fn put<T>(value: T) -> Update<Written<T>, ()> {
    Update((), Written(value))
}

impl GradedMonad for Updating {
    type Unit = Unwritten;
    type Pure<A> = Update<Unwritten, A>;

    fn pure<A>(value: A) -> Update<Unwritten, A> {
        Update(value, Unwritten)
    }
}

impl<W> Plus<W, Unwritten> for Updating {
    type Sum = W;
}

impl<W, T> Plus<W, Written<T>> for Updating {
    type Sum = Written<T>;
}

impl<W, A, B, K: Then<A, Next = Update<Unwritten, B>>> Bind<Update<W, A>, Update<Unwritten, B>, K> for Updating {
    type Output = Update<W, B>;

    fn bind(Update(value, cell): Update<W, A>, rest: K) -> Update<W, B> {
        Update(rest.resume(value).0, cell)
    }
}

impl<W, T, A, B, K: Then<A, Next = Update<Written<T>, B>>> Bind<Update<W, A>, Update<Written<T>, B>, K> for Updating {
    type Output = Update<Written<T>, B>;

    fn bind(first: Update<W, A>, rest: K) -> Self::Output {
        rest.resume(first.0)
    }
}
