//! The handlers around async work, and the calls that borrow from them. This is the only unsafe code of the `async` feature.
//!
//! An async call passes no evidence. The handlers around a task form a [chain](chain), and an operation looks its handler
//! up there by the key of its effect. The chain has forgotten their types and lifetimes, so each use of it rests on the
//! facts below. Each fact names what enforces it, and `tests/behaviour/safety.rs` tries to break it.
//!
//! 1. **A task is polled only under a chain that serves its index.** An `Async` is a future only if its index needs no
//!    handler, and a frame adds a node for each effect that it takes out of the index. The bound on a step keeps its effects
//!    among its body's. The step finds that body's chain by a number that no other body has, among the polls that are running
//!    on this thread, and panics if it is not there. A callee that is awaited in line takes on its caller's number only if
//!    such a step has just announced it. No other crate can name `Turn`, so none can poll a task in any other way.
//! 2. **The first node with the key of `X` has evidence for `X`.** Keys are compared as `TypeId`s. A frame can be put around
//!    work only if each member of the index that has its key is covered by its own effect, which includes the lifetimes.
//! 3. **A stack leaves its frames alone while its chain is in use.** They are pinned on the heap, and it polls only the work
//!    inside them. The one node that it writes to is the last, which it points at the chain outside before each poll.
//! 4. **A call is touched only inside its handler's stack.** It is polled only by a task under that stack, by fact 1. Before it
//!    is dropped it checks that this thread is inside that stack. If not, it panics and is leaked. The call of a shared
//!    handler needs no check, since it holds an `Arc` of that handler.
//! 5. **A handler that is lent as `&mut` is lent to nothing else.** If it has async operations and any operation takes `&mut self`,
//!    its node has a lock, which each call takes and keeps until it is dropped.
//! 6. **A call's borrows outlive it, and it changes threads only if it may.** It is stored in the task of its operation, which has
//!    the arguments in its type and a destructor. By fact 4 it moves only with its stack, which is `Send` only if the futures
//!    of the handler's methods are.
//! 7. **A handler's box holds what its type says.** Only [`boxed_frame`] makes a stack, from the work and the frame that the
//!    type around it names. That type is invariant in both, and owns them for the drop check.
//! 8. **A captured chain leads only to what was captured.** That is `Send`, `Sync` and `'static`, by the bounds of `Inheritable`,
//!    and it is pinned beside the chain or in the same `Arc`. The nodes are written once.
//! 9. **A computation's task holds nothing that the computation did not.** No other crate can name `HasTask`, and its
//!    two impls take the task out of an `Async`, or put an ordinary computation beside a reservation, which is `Send`.

pub(crate) mod absorb;
pub(crate) mod arena;
pub(crate) mod boxed_frame;
pub(crate) mod call;
pub(crate) mod captured;
pub(crate) mod chain;
pub(crate) mod converted;
pub(crate) mod layer;
pub(crate) mod link;
pub(crate) mod linker;
pub(crate) mod operations;
pub(crate) mod sent;
mod spare;
pub(crate) mod stack;
