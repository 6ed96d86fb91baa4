//! A value that is seldom there.

/// An `Option` whose drop is one test when it is empty, so that a step's own drop stays small enough to inline.
pub(crate) struct Rare<T>(pub(crate) Option<T>);

impl<T> Default for Rare<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Drop for Rare<T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn drop_out_of_line<T>(_: T) {}

        if self.0.is_some() {
            drop_out_of_line(self.0.take());
        }
    }
}
