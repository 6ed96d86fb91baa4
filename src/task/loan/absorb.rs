//! What passes between a stack and the frames that it absorbs.

use super::linker::ChainBuilder;
use crate::task::poll::turn::Turn;
use core::ptr::NonNull;

/// The chain of a stack that is being linked. Only a stack makes one, for the frames that it owns.
pub struct Absorbing<'a, 'h>(pub(super) &'a mut ChainBuilder<'h>);

/// The work inside all the frames of a stack.
#[derive(Clone, Copy)]
pub struct Innermost {
    pub(super) work: NonNull<()>,
    /// Polls `work`. If that ends, it calls its last argument, which must poll the outermost frame.
    pub(super) poll: unsafe fn(NonNull<()>, &mut Turn<'_>, &mut dyn FnMut()),
}
