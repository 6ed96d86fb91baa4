//! An `async` block with all that it needs to be polled as a body, and the step that awaits one.

use super::running::{Runs, run};
use super::step::{Performing, awaited_whole};
use crate::index::abort::Outcome;
use crate::set::HNil;
use crate::task::computation::Task;
use crate::task::poll::progress::State;
use crate::task::poll::standing::Standing;
use crate::task::poll::turn::Turn;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// The block `B`, with the number and the state of a body. `Types` is the list of a function, and how it is awaited.
    #[project = RootParts]
    pub enum Root<B, Types = ()> {
        Live { #[pin] block: B, number: u64, state: State, types: PhantomData<fn(Types) -> Types> },
        Dropped,
    }
}

impl<B, Types> Root<B, Types> {
    #[inline(always)]
    pub(super) fn new(number: u64, block: B) -> Self {
        Self::Live { block, number, state: State::default(), types: PhantomData }
    }

    /// A body that does nothing but await `block` in line. That is the block of `callee`, if it is a body's.
    #[inline]
    pub(super) fn calling(number: u64, callee: Option<u64>, block: B) -> Self {
        let state = State::default();
        state.callee.set(callee.unwrap_or(0));
        Self::Live { block, number, state, types: PhantomData }
    }

    /// The number and the block of a body that has not been polled.
    #[inline(always)]
    pub(super) fn into_parts(self) -> (u64, B) {
        match self {
            Self::Live { number, block, .. } => (number, block),
            Self::Dropped => panic!("performed after it ended"),
        }
    }
}

impl<B: Future, Types> Runs<B::Output> for Root<B, Types> {
    #[inline]
    fn parts(self: Pin<&mut Self>) -> Option<(u64, &mut State, Pin<&mut dyn Future<Output = B::Output>>)> {
        let RootParts::Live { number, state, block, .. } = self.project() else { return None };
        Some((*number, state, block))
    }

    fn drop_block(mut self: Pin<&mut Self>) {
        self.set(Self::Dropped);
    }
}

/// Without its types it is only ever the task of a [`Rooted`], whose step has been checked.
impl<B: Future> Task for Root<B> {
    type Effects = HNil;
    type Output = B::Output;
    awaited_whole!();

    #[inline]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<B::Output>> {
        run(self, turn)
    }
}

pin_project! {
    /// A step whose task is the block `B`. It borrows the link of the step's body for `'a`.
    #[must_use = "futures do nothing unless you `.await` or poll them"]
    #[project = RootedParts]
    pub enum Rooted<'a, B> {
        /// Rustc lays out a type by going into its fields, in order and to a depth of 128, and remembers the answers.
        /// This takes it to the block two levels sooner than `step` does, so a chain of calls can be longer. The array
        /// shows it the other fields first, while it is near the top.
        Never { never: Infallible, others: [(Standing, State); 0], block: B },
        Live { #[pin] step: Performing<Root<B>>, link: PhantomData<&'a ()> },
    }
}

impl<B: Future> Rooted<'_, B> {
    #[inline]
    pub(super) fn new(root: Root<B>, standing: Standing) -> Self {
        Self::Live { step: Performing::new(root, standing), link: PhantomData }
    }
}

impl<B: Future> Future for Rooted<'_, B> {
    type Output = B::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<B::Output> {
        match self.project() {
            RootedParts::Live { step, .. } => step.poll(cx),
            RootedParts::Never { never, .. } => match *never {},
        }
    }
}

pin_project! {
    /// The block of the task `T`, which generic code knows to be `Send` if the task is.
    pub struct SentBlock<T: Task> {
        #[pin]
        pub(super) block: T::Block,
    }
}

impl<T: Task> Future for SentBlock<T> {
    type Output = T::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T::Output> {
        self.project().block.poll(cx)
    }
}
