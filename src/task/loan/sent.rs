//! When work may go to another thread: facts 6, 7 and 9.
//!
//! Rustc proves a type `Send` by going into its fields, to a depth of 128. The types here sit between one async call and
//! the next, so each says in one step what its fields would say in several.

use crate::effects::futures::{AlwaysSend, Calls};
use crate::task::body::rooted::{Rooted, SentBlock};
use crate::task::combinators::strand::Strand;
use crate::task::computation::Task;
use crate::task::handlers::framed::FramedTask;
use crate::task::handlers::handled::HandledTask;
use crate::task::has_task::HasTask;
use crate::task::loan::operations::BoxedCall;
use crate::task::poll::probe::Stuck;
use crate::task::poll::progress::Halt;
use crate::task::poll::progress::State;
use crate::task::poll::standing::Standing;
use crate::task::time::timeout::Limited;

// SAFETY: it holds the task and the frame, in place or in a stack. A frame is `Send` only if the futures of its handler's
// methods are, as `Hosting` sees to. The other fields are function pointers and the state of that stack.
unsafe impl<T: Send, F: Send, E, A> Send for FramedTask<T, F, E, A> {}

// SAFETY: by fact 7 the stack holds the work, and a frame with nothing in it but `H`. `C` is `Send` only if the futures
// of the handler's methods are. What the frame has captured from outside is `Send`.
unsafe impl<C: Calls<Work: Send> + Send, F, H: Send, E, A> Send for HandledTask<C, F, H, E, A> {}

// SAFETY: its other fields are a `Standing`, a `State` and a function pointer.
unsafe impl<B: Send> Send for Rooted<'_, B> {}

// SAFETY: the block of a task holds what the task did, and perhaps a `Standing`.
unsafe impl<T: Task + Send> Send for SentBlock<T> {}

// SAFETY: its other fields are flags, a `Halt` and a `Stuck`.
unsafe impl<T: Send> Send for Strand<T> {}

// SAFETY: it holds the work's task, which is `Send` by fact 9, and perhaps its output. The sleep is `Send`.
unsafe impl<M: HasTask<Value: Send> + Send, E> Send for Limited<M, E> {}

// SAFETY: the effect says that the futures of its handlers' methods are `Send`, and the call is one of those.
unsafe impl<T: Send, E, A> Send for BoxedCall<T, E, A, AlwaysSend> {}

/// The impls above leave these out.
const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<(Standing, State, Halt, Stuck)>();
};
