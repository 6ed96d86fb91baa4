//! The cell that holds a variable or a handler.

use core::cell::{Ref, RefCell, RefMut};
use core::mem::MaybeUninit;

/// A `RefCell` whose flag is not next to its value.
///
/// Otherwise LLVM updates the two with one wide load, which stalls on the store to the flag just before.
pub struct ValueCell<T>(RefCell<Spaced<T>>);

#[repr(C)]
struct Spaced<T>(MaybeUninit<usize>, T, MaybeUninit<usize>);

impl<T> ValueCell<T> {
    #[inline(always)]
    pub(crate) const fn new(value: T) -> Self {
        Self(RefCell::new(Spaced(MaybeUninit::uninit(), value, MaybeUninit::uninit())))
    }

    #[inline(always)]
    pub(crate) fn into_inner(self) -> T {
        self.0.into_inner().1
    }

    #[inline(always)]
    pub(crate) fn try_borrow(&self) -> Option<Ref<'_, T>> {
        self.0.try_borrow().ok().map(|spaced| Ref::map(spaced, |spaced| &spaced.1))
    }

    #[inline(always)]
    pub(crate) fn try_borrow_mut(&self) -> Option<RefMut<'_, T>> {
        self.0.try_borrow_mut().ok().map(|spaced| RefMut::map(spaced, |spaced| &mut spaced.1))
    }

    /// Where the value is. Whoever uses this must keep other borrows away by some means of its own.
    #[cfg(feature = "async")]
    pub(crate) fn as_ptr(&self) -> *mut T {
        self.0.as_ptr().wrapping_byte_add(core::mem::offset_of!(Spaced<T>, 1)).cast()
    }
}
