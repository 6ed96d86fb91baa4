//! How a branch that was given as a plain future learns that it is one of ours.
//!
//! An async computation with no effects left is a future too, and no bound can tell it from any other. Yet `race` must
//! cancel it, and not just drop it, or its clean-ups would be skipped. So before a branch polls its future, it leaves an
//! offer that names the future by its address and type. An `Async` that finds its own name there takes the wish from the
//! offer, and answers as a task would.

use super::turn::{Turn, Wish, cancelled};
use crate::index::abort::Outcome;
use core::any::TypeId;
use core::cell::Cell;
use core::pin::Pin;
use core::task::{Context, Poll};

/// A wish, for the future with this name.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    address: usize,
    ty: TypeId,
    wish: Wish,
}

#[derive(Clone, Copy)]
enum Exchange {
    Nothing,
    Offered(Offer),
    /// The future is pending, and dropping it now would skip a clean-up.
    HasCleanUp,
    Cancelled,
}

std::thread_local!(static EXCHANGE: Cell<Exchange> = const { Cell::new(Exchange::Nothing) });

impl Offer {
    /// Polls `future` as a task, which it may turn out to be.
    pub(crate) fn poll<F: Future>(future: Pin<&mut F>, turn: &mut Turn<'_>) -> Poll<Outcome<F::Output>> {
        struct Withdraw;

        impl Drop for Withdraw {
            fn drop(&mut self) {
                EXCHANGE.set(Exchange::Nothing);
            }
        }

        let _at_the_end = Withdraw;
        let address = core::ptr::from_ref::<F>(&future).addr();
        EXCHANGE.set(Exchange::Offered(Self { address, ty: typeid::of::<F>(), wish: turn.order }));
        let polled = future.poll(&mut Context::from_waker(turn.waker));
        match EXCHANGE.get() {
            Exchange::Cancelled => return cancelled(),
            Exchange::HasCleanUp => turn.has_clean_up = true,
            Exchange::Nothing | Exchange::Offered(_) => {}
        }
        polled.map(Ok)
    }

    /// The offer for this very future, if there is one.
    #[inline]
    pub(crate) fn take_for<F>(future: &F) -> Option<Self> {
        let Exchange::Offered(offer) = EXCHANGE.get() else { return None };
        (offer.address == core::ptr::from_ref(future).addr() && offer.ty == typeid::of::<F>()).then(|| {
            EXCHANGE.set(Exchange::Nothing);
            offer
        })
    }

    pub(crate) fn wish(self) -> Wish {
        self.wish
    }

    /// Gives what the future's poll returns, and leaves the rest for the branch.
    pub(crate) fn answer<A>(self, polled: Poll<Outcome<A>>, turn: &Turn<'_>) -> Poll<A> {
        match polled {
            Poll::Ready(Ok(value)) => return Poll::Ready(value),
            Poll::Ready(Err(_)) => EXCHANGE.set(Exchange::Cancelled),
            Poll::Pending if turn.has_clean_up => EXCHANGE.set(Exchange::HasCleanUp),
            Poll::Pending => {}
        }
        Poll::Pending
    }
}
