//! Checks a step against its body's list, and chooses the future that the body awaits for it.
//!
//! The result of an async function has the bound [`TaskOf`](super::listing::TaskOf), which gives its list as written and lets a step await its
//! `async` block in line. Of any other task only the set is known, and it is awaited as a [`Performing`].
//!
//! [`routed`] leaves the list open if no bound gives it. A method lookup then chooses: Rust tries a type's own methods
//! before those of a trait, and [`Routed`] has its own only for the list [`Sorted`]. Every task can go that way, so a
//! step whose type is not known yet loses nothing but speed.

use super::entry::Link;
use super::listing::{HasList, Inline};
use super::rooted::{Root, Rooted, SentBlock};
use super::step::Performing;
use crate::computation::permitted::Permitted;
use crate::index::effect::{EffectSet, List};
use crate::index::permits::AllIn;
use crate::task::computation::{Async, Task};
use crate::task::loan::link::{fresh_number, outside_its_poll, with_progress};
use crate::task::poll::place::Waits;
use crate::task::poll::standing::Standing;
use core::marker::PhantomData;

/// The list of a task of which only the set `E` is known.
pub struct Sorted<E>(PhantomData<E>);

impl<E: EffectSet> List for Sorted<E> {
    type Set = E;
}

impl<E: AllIn<D, Full>, D, Full> AllIn<D, Full> for Sorted<E> {}

/// Says that a function's result does not name its block, so a step awaits that in a `SentBlock`.
pub enum Unnamed {}

/// A step with the task `T`, the list `L` and the output `A`, which its body allows.
pub struct Routed<T, L, How, A> {
    task: T,
    body: u64,
    /// The output, for an expansion to name.
    pub output: PhantomData<fn() -> A>,
    list: PhantomData<fn(L, How) -> (L, How)>,
}

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
// Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn routed<T: HasList<L, How, P> + Permitted<L, D, S>, L, How, P, D, S>(link: &Link<D>, _: PhantomData<S>, step: Async<T>) -> Routed<T, L, How, T::Output> {
    Routed { task: step.task, body: link.0, output: PhantomData, list: PhantomData }
}

impl<T: Task, E, A> Routed<T, Sorted<E>, Inline, A> {
    /// The future of a step that its body awaits directly.
    #[inline]
    pub fn direct(self) -> Performing<T> {
        Performing::new(self.task, Standing::new(self.body, Waits::Directly))
    }

    /// The future of any other step.
    #[inline]
    pub fn nested(self, waits: Waits) -> Performing<T> {
        Performing::new(self.task, Standing::new(self.body, waits))
    }
}

/// The same two methods, for the result of an async function.
pub trait Inlined {
    /// What a body awaits directly.
    type Block: Future;

    /// The future of a step that its body awaits directly.
    fn direct(self) -> Self::Block;

    /// The future of any other step.
    fn nested(self, waits: Waits) -> Rooted<'static, Self::Block>;
}

/// Writes an impl of [`Inlined`], whose block is made of the task's own by `$wrap`.
macro_rules! inlined {
    ($how:ty => $block:ty, |$own:ident| $wrap:expr) => {
        impl<T: Task, L, A> Inlined for Routed<T, L, $how, A> {
            type Block = $block;

            #[inline]
            fn direct(self) -> $block {
                let ($own, callee) = self.task.into_block(Standing::new(self.body, Waits::Directly));
                if let Some(callee) = callee {
                    announce(self.body, callee);
                }
                $wrap
            }

            #[inline]
            fn nested(self, waits: Waits) -> Rooted<'static, $block> {
                let number = fresh_number();
                let ($own, callee) = self.task.into_block(Standing::new(number, Waits::Directly));
                Rooted::new(Root::calling(number, callee, $wrap), Standing::new(self.body, waits))
            }
        }
    };
}

inlined!(Inline => T::Block, |block| block);
inlined!(Unnamed => SentBlock<T>, |block| SentBlock { block });

/// Lets the callee with this number become a part of `body`.
#[inline]
fn announce(body: u64, callee: u64) {
    with_progress(body, |progress| progress.state.callee.set(callee)).unwrap_or_else(|| outside_its_poll());
}
