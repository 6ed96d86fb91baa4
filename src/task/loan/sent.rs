//! When work may go to another thread: facts 6, 7 and 9.
//!
//! Rustc proves a type `Send` by going into its fields, to a depth of 128. The types here sit between one async call and
//! the next, so each says in one step what its fields would say in several.

#[cfg(believes_trait_objects)]
use super::layer::{Flatten, Kind, Layer};
use crate::effects::futures::{AlwaysSend, Calls};
use crate::task::body::rooted::{Root, Rooted, SentBlock};
use crate::task::body::step::Performing;
use crate::task::combinators::clean_up::{Ended, Finally};
use crate::task::combinators::concurrent::PairTask;
use crate::task::combinators::strand::Strand;
use crate::task::computation::Task;
use crate::task::handlers::framed::FramedTask;
use crate::task::has_task::HasTask;
use crate::task::loan::boxed_frame::HandledTask;
use crate::task::loan::operations::BoxedCall;
use crate::task::poll::progress::State;
use crate::task::poll::standing::Standing;
use crate::task::poll::turn::Ending;
use crate::task::time::timeout::LimitedStep;

// SAFETY: it holds the task and the frame, in place or in a stack. A frame is `Send` only if the futures of its handler's
// methods are, as `Hosting` sees to. The other fields are function pointers and the state of that stack.
#[cfg(not(believes_trait_objects))]
unsafe impl<T: Send, F: Send, E, A> Send for FramedTask<T, F, E, A> {}

// SAFETY: by fact 7 the stack holds the work, and a frame with nothing in it but `H`. `C` is `Send` only if the futures
// of the handler's methods are. What the frame has captured from outside is `Send`.
#[cfg(not(believes_trait_objects))]
unsafe impl<C: Calls<Work: Send> + Send, F, H: Send, E, A> Send for HandledTask<C, F, H, E, A> {}

// SAFETY: the flat form has all that the impl above asks about, for this frame and for each inside it.
#[cfg(believes_trait_objects)]
unsafe impl<T: Task<Kind: Kind<Way = W>>, W: Flatten<T, F, Flat: Send>, F, E, A> Send for FramedTask<T, F, E, A> {}

// SAFETY: as for a `FramedTask`.
#[cfg(believes_trait_objects)]
unsafe impl<C: Calls<Work: Task<Kind: Kind<Way = W>>>, W: Flatten<C::Work, (C, H), Flat: Send>, F, H, E, A> Send
    for HandledTask<C, F, H, E, A>
{
}

#[cfg(believes_trait_objects)]
impl<T, F, E, A> Layer for FramedTask<T, F, E, A> {
    type Inner = T;
    type Frame = F;
}

#[cfg(believes_trait_objects)]
impl<C: Calls, F, H, E, A> Layer for HandledTask<C, F, H, E, A> {
    type Inner = C::Work;
    type Frame = (C, H);
}

// SAFETY: its other fields are a `Standing` and a function pointer.
unsafe impl<T: Send> Send for Performing<T> {}

// SAFETY: its other fields are a number and a `State`.
unsafe impl<B: Send, Types> Send for Root<B, Types> {}

// SAFETY: its other fields are a `Standing`, a `State` and a function pointer.
unsafe impl<B: Send> Send for Rooted<'_, B> {}

// SAFETY: the block of a task holds what the task did, and perhaps a `Standing`.
unsafe impl<T: Task + Send> Send for SentBlock<T> {}

// SAFETY: it holds a strand of each task, and how the first ended.
unsafe impl<T: Send, C: Send, A: Send> Send for Finally<T, C, A> {}

// SAFETY: it holds a strand of each task, their outputs, an `Ending` and function pointers.
unsafe impl<L: Send, R: Send, A: Send, B: Send, E, C> Send for PairTask<L, R, A, B, E, C> {}

// SAFETY: it holds the work's task, which is `Send` by fact 9, and perhaps its output. The sleep and the `Standing` are `Send`.
unsafe impl<M: HasTask<Value: Send> + Send, E> Send for LimitedStep<M, E> {}

// SAFETY: the effect says that the futures of its handlers' methods are `Send`, and the call is one of those.
unsafe impl<T: Send, E, A> Send for BoxedCall<T, E, A, AlwaysSend> {}

/// The impls above leave these out.
const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<(Standing, State, Strand<()>, Ended<()>, Ending)>();
};
