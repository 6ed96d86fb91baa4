//! What async bodies expand to.

use super::entry::Link;
use super::listing::{BodyOf, Inline, TaskOf};
use super::rooted::{Root, Rooted};
use super::running::run;
use crate::computation::holes::{HoleTree, Holes};
use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, List};
use crate::task::computation::{Async, Task};
use crate::task::loan::link::fresh_number;
use crate::task::poll::standing::Standing;
use crate::task::poll::turn::Turn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// How a step awaits a body.
pub trait Awaited {
    /// What it awaits for the `async` block `B`.
    type Block<B: Future>: Future<Output = B::Output>;

    /// As `Task::into_block`.
    fn into_block<B: Future>(number: u64, block: B, standing: Standing) -> (Self::Block<B>, Option<u64>);
}

impl Awaited for Inline {
    type Block<B: Future> = B;

    #[inline(always)]
    fn into_block<B: Future>(number: u64, block: B, _: Standing) -> (B, Option<u64>) {
        (block, Some(number))
    }
}

/// The body keeps a task of its own. One whose closures have steps does, so that their aborts unwind no caller.
pub enum Separate {}

impl Awaited for Separate {
    type Block<B: Future> = Rooted<'static, B>;

    #[inline(always)]
    fn into_block<B: Future>(number: u64, block: B, standing: Standing) -> (Rooted<'static, B>, Option<u64>) {
        (Rooted::new(Root::new(number, block), standing), None)
    }
}

/// The task of a body with the list `L`, whose `async` block is `B`.
pub type Body<L, How, B> = Root<B, (L, How)>;

impl<L: List, How: Awaited, B: Future> Task for Body<L, How, B> {
    type Effects = L::Set;
    type Output = B::Output;
    type Kind = ();
    type Block = How::Block<B>;

    #[inline(always)]
    fn into_block(self, standing: Standing) -> (Self::Block, Option<u64>) {
        let (number, block) = self.into_parts();
        How::into_block(number, block, standing)
    }

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<B::Output>> {
        run(self, turn)
    }
}

/// The number of a body with the list `L` that has no block yet.
pub struct BodyNumber<L>(pub(super) u64, pub(super) PhantomData<fn(L) -> L>);

/// The start of a body, and the link for its code.
#[inline(always)]
pub fn new_body<L>() -> (BodyNumber<L>, Link<L>) {
    let number = fresh_number();
    (BodyNumber(number, PhantomData), Link::to(number))
}

/// A body whose index is declared.
#[inline(always)]
pub fn declare_body<L: Declarable, How: Awaited, B: Future>(
    body: BodyNumber<L>,
    block: B,
) -> Async<impl BodyOf<L, Output = B::Output, Block = How::Block<B>>> {
    Async { task: Body::<L, How, B>::new(body.0, block) }
}

/// A body whose index is the union of the holes that it fills.
#[inline(always)]
pub fn infer_async<H: Holes<Effects = E>, E: EffectSet + List<Set = E>, How: Awaited, B: Future>(
    block: impl FnOnce(Link<E>, HoleTree<H>) -> B,
) -> Async<impl TaskOf<E, Output = B::Output, Block = How::Block<B>>> {
    let (body, link) = new_body::<E>();
    Async { task: Body::<E, How, B>::new(body.0, block(link, HoleTree(H::NEW))) }
}
