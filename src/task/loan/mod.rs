//! Evidence that is lent for one poll. This is the only unsafe code of the `async` feature.
//!
//! An `async` block takes no arguments when it is polled, so evidence reaches it through a pointer that is
//! set just for that poll. Safe code could only store the evidence in the block, and then every handler would
//! need a lock and `Send`, even on one thread. Each fact below names what enforces it, and
//! `tests/behaviour/safety.rs` tries to break it.
//!
//! 1. **A [`Link`](link::Link) reads only evidence that this thread is lending to its body.** A link is just a number,
//!    which no other body has. Each use looks it up among the polls that are running on this thread, and
//!    panics if it is not there. The [`Body`](link::Body) that lends has the same list as its link.
//! 2. **A [`Call`](call::Call) is touched only inside its handler's frame.** The frame records which thread is polling or
//!    dropping it, and a call checks that before it is polled or dropped. If the check fails, the call panics
//!    and is leaked, and with it the handler.
//! 3. **A call's borrows outlive it.** It is stored in the task of its operation, which has the arguments in
//!    its type and a destructor. The frame has the handler in its type and a destructor. So the borrow checker
//!    keeps both alive for as long as fact 2 lets the call run.
//! 4. **A frame changes threads only if its calls may.** The only frame around a [`Server`](call::Server) that is `Send` is a
//!    [`Vouched`](sent::Vouched). It asks that of the handler, and is made only where the same is asked of the
//!    futures of the handler's methods. By fact 2, what a call shares with its frame is used on the frame's thread alone.
//! 5. **A computation's task holds nothing that the computation did not.** No other crate can name `HasTask`, and its
//!    two impls take the task out of an `Async`, or put an ordinary computation beside a reservation, which is `Send`.
//! 6. **A handler's box holds what its type says.** Only [`handled`](sent::handled) makes a `HandledTask`, from the work
//!    and the frame that the type names. The type is invariant in both, and owns them for the drop check.

pub(crate) mod absorb;
pub(crate) mod arena;
pub(crate) mod boxed_frame;
pub(crate) mod call;
pub(crate) mod captured;
pub(crate) mod chain;
pub(crate) mod converted;
pub(crate) mod link;
pub(crate) mod linker;
pub(crate) mod operations;
pub(crate) mod sent;
pub(crate) mod stack;
