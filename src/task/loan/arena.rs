//! Memory for the nodes of a chain, which stay in place and need no destructor, and for its locks.

use crate::task::handlers::lock::Lock;
use crate::task::poll::rare::Rare;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

/// The unit of an arena's memory.
pub(in crate::task) type Word = MaybeUninit<usize>;

/// What an arena has taken from the heap. Its values live until this is dropped.
#[derive(Default)]
pub(in crate::task) struct Upkeep {
    /// A short chain has only one chunk and no lock, and then needs nothing more.
    last: Vec<Word>,
    more: Rare<Box<More>>,
}

#[derive(Default)]
struct More {
    full: Vec<Vec<Word>>,
    /// An `Rc` never claims to be the only way to its value, as a `Box` does. These are not cloned.
    locks: Vec<Rc<Lock>>,
}

impl Upkeep {
    /// Whether a handler of the chain has a lock.
    pub(super) fn has_locks(&self) -> bool {
        self.more.0.as_ref().is_some_and(|more| !more.locks.is_empty())
    }
}

/// Gives out memory that lasts for `'h`: first from a buffer, and then from the heap.
pub(super) struct Arena<'h> {
    free: NonNull<u8>,
    left: usize,
    upkeep: &'h mut Upkeep,
    buffer: PhantomData<&'h mut [Word]>,
}

impl<'h> Arena<'h> {
    #[inline]
    pub(super) fn new(buffer: &'h mut [Word], upkeep: &'h mut Upkeep) -> Self {
        Self { left: size_of_val(buffer), free: NonNull::from(buffer).cast(), upkeep, buffer: PhantomData }
    }

    /// Stores `value`, which is never dropped.
    #[inline]
    pub(super) fn keep<T: 'h>(&mut self, value: T) -> &'h T {
        let place = self.take::<T>(1);
        // SAFETY: the place is unused, has the layout of a `T`, and lasts for `'h`.
        unsafe {
            place.write(value);
            place.as_ref()
        }
    }

    /// Stores a lock, which is dropped with the upkeep.
    pub(super) fn keep_lock(&mut self, lock: Lock) -> &'h Lock {
        let lock = Rc::new(lock);
        let place = NonNull::from(&*lock);
        self.upkeep.more.0.get_or_insert_default().locks.push(lock);
        // SAFETY: the list is borrowed for `'h`, and nothing is taken out of it.
        unsafe { place.as_ref() }
    }

    /// Stores `count` copies of `value`.
    pub(super) fn repeat<T: Copy + 'h>(&mut self, value: T, count: usize) -> &'h mut [T] {
        let place = self.take::<T>(count);
        // SAFETY: the place is unused, has room for `count` values, and lasts for `'h`.
        unsafe {
            (0..count).for_each(|index| place.add(index).write(value));
            NonNull::slice_from_raw_parts(place, count).as_mut()
        }
    }

    #[inline]
    fn take<T>(&mut self, count: usize) -> NonNull<T> {
        const { assert!(align_of::<T>() <= ALIGNMENT) };
        self.take_bytes(size_of::<T>() * count, align_of::<T>()).cast()
    }

    #[inline]
    fn take_bytes(&mut self, size: usize, alignment: usize) -> NonNull<u8> {
        if self.left < size + ALIGNMENT {
            self.grow(size + ALIGNMENT);
        }
        let padding = self.free.addr().get().wrapping_neg() & (alignment - 1);
        // SAFETY: the padding is less than `ALIGNMENT`, so both offsets are within the `left` bytes after `free`.
        let (place, free) = unsafe { (self.free.add(padding), self.free.add(padding + size)) };
        (self.free, self.left) = (free, self.left - padding - size);
        place
    }

    fn grow(&mut self, bytes: usize) {
        let words = bytes.div_ceil(size_of::<Word>()).max(2 * self.upkeep.last.capacity()).max(FIRST_CHUNK);
        let full = core::mem::replace(&mut self.upkeep.last, Vec::with_capacity(words));
        if full.capacity() > 0 {
            self.upkeep.more.0.get_or_insert_default().full.push(full);
        }
        let spare = self.upkeep.last.spare_capacity_mut();
        (self.left, self.free) = (size_of_val(spare), NonNull::from(spare).cast());
    }
}

/// The most that a value may ask for.
const ALIGNMENT: usize = 16;

/// How many words the first chunk has.
const FIRST_CHUNK: usize = 64;
