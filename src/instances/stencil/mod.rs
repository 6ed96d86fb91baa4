//! Array stencils, indexed by the offsets that they read (section 9.1 of the paper).
//!
//! A signature states the shape, and a body that omits an offset or adds one does not compile. The
//! index also gives the interior: the cells whose whole neighbourhood is in the array.
//!
//! ```
//! use graded::instances::stencil::{Boundary, Stencil, Symm, ix};
//! use graded::typenum::{N1, P1, U1, Z0};
//! use graded::{do_, pure};
//!
//! fn local_sum() -> impl Stencil<i32, Symm<U1>, i32> {
//!     do_! {
//!         left <- ix(N1::new());
//!         here <- ix(Z0::new());
//!         right <- ix(P1::new());
//!         pure(left + here + right)
//!     }
//! }
//!
//! assert!(local_sum().interior(&[1, 2, 3, 4]).eq([6, 9]));
//! assert_eq!(local_sum().apply(&[1, 2, 3, 4], &Boundary::Constant(0)), [3, 6, 9, 7]);
//! ```

mod kernel;
mod offset;
#[cfg(feature = "alloc")]
mod sweep;
mod window;

pub use kernel::{Stencils, ix, ix2};
pub use offset::{Backward, Depth, Distance, Forward, Grid, Offset, Shape, Square, Symm};
pub use window::Boundary;

use crate::set::SameMembers;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use kernel::{Embedded, Kernel, Sampling};
use window::{Line, Window};

/// A computation that reads exactly the offsets `S` of an array of `T`, and gives an `A`.
///
/// There is no subeffecting: a larger index would hide an omission.
pub trait Stencil<T, S: Shape, A>: Clone {
    /// Its value for one cell.
    #[doc(hidden)]
    fn evaluate(self, window: &impl Window<T>) -> A;

    /// The stencil as a step of a larger one.
    ///
    /// ```
    /// # use graded::{instances::stencil::*, prelude::*, typenum::*};
    /// fn next() -> impl Stencil<i32, Effects![Offset<1>], i32> {
    ///     ix(P1::new())
    /// }
    ///
    /// fn slope() -> impl Stencil<i32, Forward<U1>, i32> {
    ///     do_! { here <- ix(Z0::new()); there <- next().embed(); pure(there - here) }
    /// }
    ///
    /// assert!(slope().interior(&[1, 4, 9]).eq([3, 5]));
    /// ```
    fn embed(self) -> Sampling<T, S, A, Embedded<S, Self>> {
        kernel::embed(self)
    }

    /// Its value at each cell of the interior, in order. A slice shorter than the stencil has none.
    ///
    /// ```
    /// # use graded::{instances::stencil::*, prelude::*, typenum::*};
    /// fn next() -> impl Stencil<i32, Effects![Offset<1>], i32> {
    ///     ix(P1::new())
    /// }
    ///
    /// assert!(next().interior(&[1, 2, 3]).eq([2, 3]));
    /// ```
    #[inline]
    fn interior(self, cells: &[T]) -> impl ExactSizeIterator<Item = A>
    where
        T: Clone,
    {
        let row = if S::UP + S::DOWN == 0 { cells } else { &[] };
        row.windows(S::LEFT + 1 + S::RIGHT)
            .map(move |cells| self.clone().evaluate(&Line { cells, centre: S::LEFT, width: 0 }))
    }

    /// Its value at every cell. `boundary` supplies the cells beyond the ends.
    ///
    /// ```
    /// # use graded::{instances::stencil::*, prelude::*, typenum::*};
    /// fn next() -> impl Stencil<i32, Effects![Offset<1>], i32> {
    ///     ix(P1::new())
    /// }
    ///
    /// assert_eq!(next().apply(&[1, 2, 3], &Boundary::Clamp), [2, 3, 3]);
    /// ```
    #[cfg(feature = "alloc")]
    fn apply(self, cells: &[T], boundary: &Boundary<T>) -> Vec<A>
    where
        T: Clone,
    {
        sweep::sweep(&Embedded::<S, _>::new(self), cells, cells.len(), boundary)
    }

    /// Its value at every cell of a grid that is stored row by row. `None` if the last row is incomplete.
    ///
    /// ```
    /// # use graded::{instances::stencil::*, prelude::*, typenum::*};
    /// fn above() -> impl Stencil<i32, Effects![Offset<0, -1>], i32> {
    ///     ix2(Z0::new(), N1::new())
    /// }
    ///
    /// assert_eq!(above().apply_2d(&[1, 2, 3, 4], 2, &Boundary::Wrap), Some(vec![3, 4, 1, 2]));
    /// ```
    #[cfg(feature = "alloc")]
    fn apply_2d(self, cells: &[T], width: usize, boundary: &Boundary<T>) -> Option<Vec<A>>
    where
        T: Clone,
    {
        cells.len().is_multiple_of(width).then(|| sweep::sweep(&Embedded::<S, _>::new(self), cells, width, boundary))
    }
}

impl<T, S: Shape, A, K: Kernel<T, Value = A, Index: SameMembers<S>> + Clone> Stencil<T, S, A> for K {
    #[inline(always)]
    fn evaluate(self, window: &impl Window<T>) -> A {
        self.read(window)
    }
}

impl<T, S: Shape, A, K: Stencil<T, S, A>> kernel::ReadsWindow<T, A> for Embedded<S, K> {
    #[inline(always)]
    fn read(self, window: &impl Window<T>) -> A {
        self.0.evaluate(window)
    }
}
