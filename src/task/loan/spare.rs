//! A box for a call that reuses the memory of the last one on this thread, since most calls are short.

use alloc::boxed::Box;
use core::alloc::Layout;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::pin::Pin;
use core::ptr::NonNull;

/// Memory for any value that [`fits`].
#[repr(align(16))]
struct Room(#[expect(dead_code, reason = "only its size matters")] MaybeUninit<[u8; 512]>);

std::thread_local!(static SPARE: Cell<Option<Box<Room>>> = const { Cell::new(None) });

#[inline(always)]
const fn fits(layout: Layout) -> bool {
    layout.size() <= size_of::<Room>() && layout.align() <= align_of::<Room>()
}

#[inline]
fn room() -> NonNull<Room> {
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    NonNull::from(Box::leak(spare.unwrap_or_else(|| Box::new(Room(MaybeUninit::uninit())))))
}

/// Owns a pinned `T`. That is in a [`Room`] if it fits, and else in a box of its own size.
pub(super) struct SpareBox<T: ?Sized>(NonNull<T>);

impl<T: ?Sized> SpareBox<T> {
    /// # Safety
    ///
    /// `erase` must return its argument, as a trait object.
    #[inline(always)]
    pub(super) unsafe fn new<V>(value: V, erase: fn(NonNull<V>) -> NonNull<T>) -> Self {
        let place = match const { fits(Layout::new::<V>()) } {
            true => room().cast::<V>(),
            false => NonNull::from(Box::leak(Box::<V>::new_uninit())).cast(),
        };
        // SAFETY: the place is unused, and has room for a `V`.
        unsafe { place.write(value) };
        Self(erase(place))
    }

    #[inline(always)]
    pub(super) fn as_mut(&mut self) -> Pin<&mut T> {
        // SAFETY: this owns the value, which stays in place until it is dropped.
        unsafe { Pin::new_unchecked(self.0.as_mut()) }
    }
}

impl<T: ?Sized> Drop for SpareBox<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this owns the value, and it is not used again. Its layout says where `new` put it. If its destructor
        // panics, the room is still freed.
        unsafe {
            if !fits(Layout::for_value(self.0.as_ref())) {
                return drop(Box::from_raw(self.0.as_ptr()));
            }
            let room = Vacated(self.0.cast());
            self.0.drop_in_place();
            drop(room);
        }
    }
}

/// A room that becomes the spare when this is dropped.
struct Vacated(NonNull<Room>);

impl Drop for Vacated {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: it came from `room`, and its value is gone.
        let room = unsafe { Box::from_raw(self.0.as_ptr()) };
        // A thread that is ending keeps no spare, and the room is freed.
        _ = SPARE.try_with(|spare| spare.set(Some(room)));
    }
}
