//! Memory for the nodes of a chain, which stay in place and need no destructor.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

/// The unit of an arena's memory.
pub(in crate::task) type Word = MaybeUninit<usize>;

/// What an arena has taken from the heap. Its values live until this is dropped.
#[derive(Default)]
pub(in crate::task) struct Chunks {
    /// A short chain has only one, and then needs no list.
    last: Vec<Word>,
    full: Vec<Vec<Word>>,
}

/// Gives out memory that lasts for `'h`: first from a buffer, and then from the heap.
pub(super) struct Arena<'h> {
    free: NonNull<u8>,
    left: usize,
    chunks: &'h mut Chunks,
    buffer: PhantomData<&'h mut [Word]>,
}

impl<'h> Arena<'h> {
    #[inline]
    pub(super) fn new(buffer: &'h mut [Word], chunks: &'h mut Chunks) -> Self {
        Self { left: size_of_val(buffer), free: NonNull::from(buffer).cast(), chunks, buffer: PhantomData }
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
        let words = bytes.div_ceil(size_of::<Word>()).max(2 * self.chunks.last.capacity()).max(FIRST_CHUNK);
        let full = core::mem::replace(&mut self.chunks.last, Vec::with_capacity(words));
        if full.capacity() > 0 {
            self.chunks.full.push(full);
        }
        let spare = self.chunks.last.spare_capacity_mut();
        (self.left, self.free) = (size_of_val(spare), NonNull::from(spare).cast());
    }
}

/// The most that a value may ask for.
const ALIGNMENT: usize = 16;

/// How many words the first chunk has.
const FIRST_CHUNK: usize = 64;
