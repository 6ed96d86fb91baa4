//! The chain of handlers that have gone along to a child, or that a shared handler has kept: fact 8.

use super::arena::Upkeep;
use super::chain::HandlerChain;
use super::linker::ChainBuilder;
use crate::effects::inherit::Inheritable;
use crate::effects::shared::WithOwnHandlers;
use crate::set::HNil;
use alloc::boxed::Box;
use core::any::TypeId;
use core::marker::PhantomPinned;
use core::pin::Pin;

/// A chain that leads only to what an [`Inheritable`] set has captured.
struct Kept {
    chain: HandlerChain<'static>,
    _upkeep: Upkeep,
}

// SAFETY: by fact 8. The nodes are never written again, and lead only to values that are `Send` and `Sync`.
unsafe impl Send for Kept {}
// SAFETY: as for `Send`.
unsafe impl Sync for Kept {}

impl Kept {
    /// # Safety
    ///
    /// The chain may be used only while `owned` stays where it is.
    unsafe fn new<E: Inheritable>(owned: &E::Owned) -> Self {
        let mut upkeep = Upkeep::default();
        let mut builder = ChainBuilder::new(HandlerChain::EMPTY, &mut [], &mut upkeep).lasting(None);
        E::link(owned, &mut builder);
        // SAFETY: the caller promises it for what is not in the upkeep.
        Self { chain: unsafe { builder.finish().extend() }, _upkeep: upkeep }
    }
}

/// The handlers for `E`, and their chain from its first use.
pub(in crate::task) struct Inherited<E: Inheritable> {
    kept: Option<Kept>,
    owned: E::Owned,
    _pinned: PhantomPinned,
}

impl<E: Inheritable> Inherited<E> {
    #[inline]
    pub(in crate::task) fn new(owned: E::Owned) -> Self {
        Self { kept: None, owned, _pinned: PhantomPinned }
    }

    #[inline]
    pub(in crate::task) fn chain(self: Pin<&mut Self>) -> HandlerChain<'_> {
        // SAFETY: nothing is moved. This is pinned, so the handlers stay in place for as long as the chain.
        unsafe {
            let Self { kept, owned, .. } = self.get_unchecked_mut();
            kept.get_or_insert_with(|| Kept::new::<E>(owned)).chain
        }
    }
}

impl<H, E: Inheritable> WithOwnHandlers<H, E> {
    /// Where the async methods of the handler start their lookups.
    #[inline]
    pub(super) fn inside(&self) -> HandlerChain<'_> {
        if TypeId::of::<E>() == TypeId::of::<HNil>() {
            return HandlerChain::EMPTY;
        }
        // SAFETY: this type is made only in an `Arc`, and never leaves it.
        let kept = self.chain.get_or_init(|| Box::new(unsafe { Kept::new::<E>(&self.outer) }));
        kept.downcast_ref::<Kept>().expect("only this function sets it").chain
    }
}
