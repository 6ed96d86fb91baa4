//! How a frame puts itself around async work.
//!
//! An async call passes no evidence. The frames around it form a *chain*, in which each operation looks its handler up.
//! A frame says here what it adds to that chain. The chain itself is in `task`, so this side needs no `unsafe`.

use crate::index::effect::{Effect, Source};
use crate::index::usage::{Sharing, Usage};
use crate::index::visit::{Visit, Visited};
use alloc::sync::Arc;
use core::any::TypeId;
use core::mem::MaybeUninit;

/// Makes a chain longer. All that it is given lives for `'h`, and so does the chain.
pub trait Linker<'h> {
    /// A place in a chain, from which lookups go outward.
    type Chain: Source<'h> + 'h;
    /// Where a user's handler stands.
    type Site: Site<'h> + 'h;

    /// The chain so far.
    fn chain(&self) -> Self::Chain;

    /// Stores a value that has no destructor, for as long as the chain.
    fn keep<T: 'h>(&mut self, value: T) -> &'h T;

    /// Adds the evidence for `X`.
    fn serve<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>);

    /// Adds a trap, which `evidence` leads to, so that an abort can wait there. No lookup finds it.
    fn trap<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>);

    /// A site for a handler whose methods start their lookups at `needs`. `name` is for the message of a deadlock.
    fn site(&mut self, name: &'static str, usage: Usage, needs: Self::Chain) -> Self::Site;

    /// Adds the evidence for a user's effect `X`, and the async methods of its handler at `site`.
    fn host<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>, methods: Option<Methods>, site: Self::Site);

    /// Adds the evidence for `X`, and the async methods of a handler that performs nothing and that `owner` keeps alive.
    fn share<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>, methods: Option<Methods>, owner: HandlerShare<'h>);

    /// Sends each lookup of the key `from` to `chain`, as a lookup of the key `to`.
    fn lead(&mut self, from: TypeId, to: TypeId, chain: Self::Chain);

    /// Sends each lookup of a key that `is_sent` accepts to where the effect variable with this key is bound.
    fn divert(&mut self, variable: TypeId, is_sent: fn(TypeId) -> bool);

    /// Binds to this place each effect variable whose key `is_bound` accepts.
    fn bind(&mut self, is_bound: fn(TypeId) -> bool);

    /// The chain that `link` makes of `start`. The chain so far stays as it is.
    fn apart(&mut self, start: Self::Chain, link: impl FnOnce(&mut Self)) -> Self::Chain;
}

/// Gives a share of what owns a handler.
pub type HandlerShare<'h> = &'h dyn Fn() -> Arc<dyn Send + Sync>;

/// Where a user's handler stands in a chain.
pub trait Site<'h>: Copy {
    /// Where its methods start their own lookups.
    fn needs(self) -> impl Source<'h>;

    /// Runs an ordinary method, while no async one that conflicts with it is running.
    fn hold<R>(self, sharing: Sharing, method: impl FnOnce() -> R) -> R;

    /// Answers `visit` for the handler. `behind` passes a visit on to what its methods perform.
    fn visit(self, visit: &mut Visit<'_>, behind: &dyn Fn(&mut Visit<'_>) -> Visited) -> Visited;
}

/// A pointer to a handler, as the trait object of its async methods, with that type forgotten. Only `task` makes one.
#[derive(Clone, Copy)]
pub struct Methods(pub(crate) MaybeUninit<[*mut (); 2]>);
