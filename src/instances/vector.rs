//! The list monad with its length as the index, from the authors' `effect-monad` library.
//!
//! ```
//! use graded::instances::vector::Vector;
//! use graded::typenum::U6;
//! use graded::{do_, pure, vector};
//!
//! let sums: Vector<U6, u8> = do_! {
//!     tens <- vector![10, 20];
//!     ones <- vector![1, 2, 3];
//!     pure(tens + ones)
//! };
//! assert_eq!(sums.into_vec(), [11, 12, 13, 21, 22, 23]);
//! ```

use crate::monad::{Bind, GradedMonad, Plus, Then};
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;
use core::ops::{Add, Deref, Mul};
use typenum::{Add1, B1, Prod, Sum, U0, U1};

/// The monad of [`Vector`].
pub enum Vectors {}

/// Exactly `N` items, where `N` is a typenum number. Write one with [`vector!`](crate::vector!).
///
/// ```
/// # use graded::{instances::vector::Vector, typenum::*, vector};
/// let three: Vector<U3, u8> = vector![1].push(2).append(vector![3]);
/// assert_eq!(three.map(|n| n * 2).into_vec(), [2, 4, 6]);
/// assert!(Vector::<U2, u8>::from_vec(vec![1]).is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Vector<N, A>(Vec<A>, PhantomData<N>);

super::graded_by!(Vectors: Vector);
super::join_equal!([N, A] Vectors: Vector<N, A>;);

impl<A> Vector<U0, A> {
    /// The vector with no items.
    pub const EMPTY: Self = Self(Vec::new(), PhantomData);
}

impl<N, A> Vector<N, A> {
    /// The vector of `items`, if there are `N` of them; otherwise the items back.
    pub fn from_vec(items: Vec<A>) -> Result<Self, Vec<A>>
    where
        N: typenum::Unsigned,
    {
        if items.len() == N::USIZE { Ok(Self(items, PhantomData)) } else { Err(items) }
    }

    /// Adds an item at the end.
    pub fn push(mut self, item: A) -> Vector<Add1<N>, A>
    where
        N: Add<B1>,
    {
        self.0.push(item);
        Vector(self.0, PhantomData)
    }

    /// The items of `self`, then those of `other`.
    pub fn append<M>(mut self, mut other: Vector<M, A>) -> Vector<Sum<N, M>, A>
    where
        N: Add<M>,
    {
        self.0.append(&mut other.0);
        Vector(self.0, PhantomData)
    }

    /// Applies a plain function to each item.
    pub fn map<B>(self, f: impl FnMut(A) -> B) -> Vector<N, B> {
        Vector(self.0.into_iter().map(f).collect(), PhantomData)
    }

    /// Forgets the length.
    pub fn into_vec(self) -> Vec<A> {
        self.0
    }
}

impl<N, A> Deref for Vector<N, A> {
    type Target = [A];

    fn deref(&self) -> &[A] {
        &self.0
    }
}

/// Makes a [`Vector`](crate::instances::vector::Vector) of the given items.
///
/// ```
/// # use graded::{instances::vector::Vector, typenum::*, vector};
/// let pair: Vector<U2, char> = vector!['a', 'b'];
/// ```
#[macro_export]
macro_rules! vector {
    ($($item:expr),* $(,)?) => { $crate::instances::vector::Vector::EMPTY $(.push($item))* };
}

impl GradedMonad for Vectors {
    type Unit = U1;
    type Pure<A> = Vector<U1, A>;

    fn pure<A>(value: A) -> Vector<U1, A> {
        Vector(vec![value], PhantomData)
    }
}

impl<N: Mul<M>, M> Plus<N, M> for Vectors {
    type Sum = Prod<N, M>;
}

impl<N: Mul<M>, M, A, B, K: Then<A, Next = Vector<M, B>> + Clone> Bind<Vector<N, A>, Vector<M, B>, K> for Vectors {
    type Output = Vector<Prod<N, M>, B>;

    fn bind(first: Vector<N, A>, rest: K) -> Self::Output {
        Vector(first.0.into_iter().flat_map(|item| rest.clone().resume(item).0).collect(), PhantomData)
    }
}
