//! The borrowed arguments of a paused operation. They are valid by fact 2 of [`fiber`](super::fiber).

use core::marker::PhantomData;
use core::ptr::NonNull;

/// Stands for an argument of type `&T` in a [`Continuation`](super::Continuation).
pub struct Lent<T: ?Sized>(NonNull<T>);

/// Stands for an argument of type `&mut T` in a [`Continuation`](super::Continuation).
pub struct LentMut<T: ?Sized>(NonNull<T>, PhantomData<*mut T>);

/// References that a paused operation lends.
pub trait Lend {
    /// The same, without their lifetimes.
    type Lent: Views;

    /// Erases the lifetimes.
    fn lend(self) -> Self::Lent;
}

/// Lent references, which can be borrowed again.
pub trait Views {
    /// All as `&`.
    type Shared<'a>
    where
        Self: 'a;
    /// All as they were lent.
    type Unique<'a>
    where
        Self: 'a;

    /// # Safety
    ///
    /// The lent references must be valid, and otherwise unused, while the result lives.
    unsafe fn shared(&self) -> Self::Shared<'_>;

    /// # Safety
    ///
    /// As for `shared`.
    unsafe fn unique(&mut self) -> Self::Unique<'_>;
}

impl<T: ?Sized> Lend for &T {
    type Lent = Lent<T>;

    fn lend(self) -> Lent<T> {
        Lent(self.into())
    }
}

impl<T: ?Sized> Lend for &mut T {
    type Lent = LentMut<T>;

    fn lend(self) -> LentMut<T> {
        LentMut(self.into(), PhantomData)
    }
}

macro_rules! pointers {
    ($($lent:ident $reborrow:ident $($mutability:ident)?;)*) => {$(
        impl<T: ?Sized> Views for $lent<T> {
            type Shared<'a> = &'a T where T: 'a;
            type Unique<'a> = &'a $($mutability)? T where T: 'a;

            unsafe fn shared(&self) -> &T {
                // SAFETY: the caller promises it.
                unsafe { self.0.as_ref() }
            }

            unsafe fn unique(&mut self) -> Self::Unique<'_> {
                // SAFETY: the caller promises it.
                unsafe { self.0.$reborrow() }
            }
        }
    )*};
}

pointers!(Lent as_ref; LentMut as_mut mut;);

macro_rules! tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        #[allow(clippy::unused_unit)]
        impl<$($item: Lend),*> Lend for ($($item,)*) {
            type Lent = ($($item::Lent,)*);

            fn lend(self) -> Self::Lent {
                ($(self.$index.lend(),)*)
            }
        }

        #[allow(clippy::unused_unit, unused_unsafe)]
        impl<$($item: Views),*> Views for ($($item,)*) {
            type Shared<'a> = ($($item::Shared<'a>,)*) where Self: 'a;
            type Unique<'a> = ($($item::Unique<'a>,)*) where Self: 'a;

            unsafe fn shared(&self) -> Self::Shared<'_> {
                // SAFETY: the caller promises it.
                unsafe { ($(self.$index.shared(),)*) }
            }

            unsafe fn unique(&mut self) -> Self::Unique<'_> {
                // SAFETY: the caller promises it.
                unsafe { ($(self.$index.unique(),)*) }
            }
        }
    )*};
}

tuples!(() (P 0, Q 1) (P 0, Q 1, R 2) (P 0, Q 1, R 2, S 3));
