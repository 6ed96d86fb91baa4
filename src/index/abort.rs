//! How a computation ends.

use core::{num::NonZeroUsize, ptr::NonNull};

/// An early return on its way to the handler that it names.
///
/// The name matters when a clean-up aborts while another abort is waiting: only one of the two
/// handlers may answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abort(NonZeroUsize);

impl Abort {
    /// Unwinds a continuation that is being dropped. No handler is around it, so clean-ups are skipped.
    pub(crate) const DROP: Self = Self(NonZeroUsize::MAX);

    /// How work that has been cancelled ends, once its clean-ups have run. Only its canceller sees this.
    #[cfg(any(feature = "async", feature = "continuations"))]
    pub(crate) const CANCELLED: Self = Self(NonZeroUsize::new(usize::MAX - 1).unwrap());

    /// The abort that the owner of `target` answers.
    #[inline(always)]
    pub(crate) fn to<T>(target: &T) -> Self {
        Self(NonNull::from(target).addr())
    }
}

/// How a computation ends.
pub type Outcome<A> = Result<A, Abort>;

/// The type `!`: the output of a computation that never returns, such as [`raise`](crate::effects::raise).
pub type Never = <fn() -> ! as Function>::Output;

/// Names a function's return type, which is how stable Rust can name `!`.
pub trait Function {
    /// The return type.
    type Output;
}

impl<A> Function for fn() -> A {
    type Output = A;
}
