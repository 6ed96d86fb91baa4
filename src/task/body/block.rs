//! The `async` blocks inside an async body.
//!
//! A block that has steps is a body of its own, and one step of the body around it. So it is cancelled as soon as that
//! body ends, and the clean-ups beside it can have what it holds. Any other block is a plain future. It only stops an
//! abort that unwinds from a closure, if that would go on to drop a clean-up.

use super::entry::Link;
use super::rooted::{Root, Rooted};
use crate::task::loan::link::fresh_number;
use crate::task::poll::halting::{dropping, passes_clean_up, unwind_to};
use crate::task::poll::place::Waits;
use crate::task::poll::progress::{CleanUps, Halt, Region};
use crate::task::poll::standing::Standing;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

/// The numbers of a block that has steps, and of the body around it, whose link it borrows for `'a`.
pub struct BlockNumbers<'a> {
    block: u64,
    body: u64,
    link: PhantomData<&'a ()>,
}

/// The start of a block that has steps, and the link for its code.
#[inline(always)]
pub fn branch_of<D>(link: &Link<D>) -> (BlockNumbers<'_>, Link<D>) {
    let block = fresh_number();
    (BlockNumbers { block, body: link.0, link: PhantomData }, Link::to(block))
}

/// A block that has steps.
#[inline(always)]
pub fn in_block<B: Future>(numbers: BlockNumbers<'_>, waits: Waits, block: B) -> Rooted<'_, B> {
    Rooted::new(Root::new(numbers.block, block), Standing::new(numbers.body, waits).of_block())
}

pin_project! {
    /// An `async` block that has no steps.
    #[must_use = "futures do nothing unless you `.await` or poll them"]
    #[project = BlockParts]
    pub enum PlainBlock<B> {
        Open { #[pin] block: B, clean_ups: CleanUpsOfBlock },
        Dropped { halt: Halt },
    }
}

/// Counts the steps of other blocks that are polled inside a block. The mutex only keeps the block `Sync`.
pub struct CleanUpsOfBlock(std::sync::Mutex<CleanUps>);

/// A block that has no steps. It may be spawned, or outlive the body.
#[inline(always)]
pub fn plain_block<B: Future>(block: B) -> PlainBlock<B> {
    PlainBlock::Open { block, clean_ups: CleanUpsOfBlock(std::sync::Mutex::default()) }
}

impl<B: Future> Future for PlainBlock<B> {
    type Output = B::Output;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<B::Output> {
        let (block, clean_ups) = match self.as_mut().project() {
            BlockParts::Open { block, clean_ups } => (block, clean_ups.0.get_mut().ok().map(|clean_ups| &*clean_ups)),
            BlockParts::Dropped { halt } => {
                halt.stall(cx.waker());
                return Poll::Pending;
            }
        };
        let region = Region { clean_ups, ..Region::default() };
        if let Some(polled) = region.run(|| block.poll(cx)) {
            return polled;
        }
        if let Some(body) = region.halted_by.get().filter(|body| !passes_clean_up(*body)) {
            unwind_to(body);
        }
        let mut halt = Halt::NONE;
        halt.note(&region, cx.waker());
        dropping(&mut || self.set(Self::Dropped { halt }));
        Poll::Pending
    }
}
