//! Builds a chain out of frames.

use super::arena::{Arena, Upkeep, Word};
use super::chain::{ChainNode, Evidence, HandlerChain, Keeper, Role, Server, no_key, slot};
use crate::computation::link::{HandlerShare, Linker, Methods, Site};
use crate::effects::serving::handler_is_busy;
use crate::index::effect::{Effect, Env, Source};
use crate::index::usage::{Sharing, Usage};
use crate::index::visit::{Visit, Visited};
use crate::set::One;
use crate::set::member::key_id;
use crate::task::handlers::lock::{Lock, Survey};
use core::any::TypeId;
use core::cell::Cell;

/// A run of fewer handlers is as quick to search without an index.
const INDEXED: usize = 4;

/// A chain that is being made longer.
pub struct ChainBuilder<'h> {
    chain: HandlerChain<'h>,
    arena: Arena<'h>,
    /// The number of the stack, if the chain lasts for more than one poll and has frames that own their handlers.
    pub(super) stack: Option<u64>,
    /// How many nodes at the front of the chain are handlers or traps that have no index yet.
    run: usize,
    /// Whether the chain lasts long enough for an index to be worth its cost.
    is_indexed: bool,
}

impl<'h> ChainBuilder<'h> {
    /// Starts at `outer`. The nodes go in `buffer`, and then in `upkeep`.
    #[inline]
    pub(in crate::task) fn new(outer: HandlerChain<'h>, buffer: &'h mut [Word], upkeep: &'h mut Upkeep) -> Self {
        let arena = Arena::new(buffer, upkeep);
        Self { chain: outer, arena, stack: None, run: 0, is_indexed: false }
    }

    /// The same, for a chain that lasts for many polls.
    pub(super) fn lasting(self, stack: Option<u64>) -> Self {
        Self { stack, is_indexed: true, ..self }
    }

    /// The chain.
    #[inline]
    pub(in crate::task) fn finish(&mut self) -> HandlerChain<'h> {
        if self.run >= INDEXED && self.is_indexed {
            self.index();
        }
        self.run = 0;
        self.chain
    }

    fn index(&mut self) {
        let table = self.arena.repeat(None::<&ChainNode<'_>>, (2 * self.run).next_power_of_two());
        let (mask, mut beyond) = (table.len() - 1, HandlerChain::EMPTY);
        for node in self.chain.nodes().take(self.run) {
            beyond = node.outer.get();
            if matches!(node.role, Role::Handler(..)) {
                let mut slot = slot(node.key) & mask;
                while table[slot].is_some_and(|inner| inner.key != node.key) {
                    slot = (slot + 1) & mask;
                }
                table[slot].get_or_insert(node);
            }
        }
        self.push(no_key(), Role::Index(table, beyond));
    }

    #[inline]
    pub(super) fn push(&mut self, key: TypeId, role: Role<'h>) -> &'h ChainNode<'h> {
        let node = self.arena.keep(ChainNode { key, outer: Cell::new(self.chain), role });
        self.chain = HandlerChain::of(node);
        node
    }

    #[inline]
    fn push_in_run(&mut self, key: TypeId, role: Role<'h>) {
        self.push(key, role);
        self.run += 1;
    }

    /// Adds a node that no index may skip.
    fn push_turning(&mut self, key: TypeId, role: Role<'h>) {
        self.finish();
        self.push(key, role);
    }

    fn push_server(&mut self, key: TypeId, evidence: Evidence, server: Option<Server<'h>>) {
        let server = server.map(|server| self.arena.keep(server));
        self.push_in_run(key, Role::Handler(evidence, server));
    }

    fn server_at(&self, methods: Option<Methods>, site: &HandlerSite<'h>) -> Option<Server<'h>> {
        let (methods, stack) = methods.zip(self.stack)?;
        Some(Server { methods, inside: site.needs, lock: site.lock, keeper: Keeper::Stack(stack) })
    }
}

impl<'h> Linker<'h> for ChainBuilder<'h> {
    type Chain = HandlerChain<'h>;
    type Site = &'h HandlerSite<'h>;

    #[inline]
    fn chain(&self) -> HandlerChain<'h> {
        self.chain
    }

    #[inline]
    fn keep<T: 'h>(&mut self, value: T) -> &'h T {
        self.arena.keep(value)
    }

    #[inline]
    fn serve<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>) {
        self.push_in_run(key_id::<X>(), Role::Handler(Evidence::new(evidence), None));
    }

    #[inline]
    fn trap<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>) {
        let trap = self.arena.keep(Env::<One<X>>::one(evidence));
        self.push_in_run(no_key(), Role::Trap(trap));
    }

    fn site(&mut self, name: &'static str, usage: Usage, needs: HandlerChain<'h>) -> Self::Site {
        let takes_mut = [usage.ordinary, usage.waiting].contains(&Some(Sharing::Exclusive));
        let lock = (usage.waiting.is_some() && takes_mut).then(|| self.arena.keep_lock(Lock::new(name)));
        self.arena.keep(HandlerSite { needs, lock, usage })
    }

    #[inline]
    fn host<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>, methods: Option<Methods>, site: Self::Site) {
        self.push_server(key_id::<X>(), Evidence::new(evidence), self.server_at(methods, site));
    }

    fn share<X: Effect + 'h>(&mut self, evidence: X::Evidence<'h>, methods: Option<Methods>, owner: HandlerShare<'h>) {
        let server =
            |methods| Server { methods, inside: HandlerChain::EMPTY, lock: None, keeper: Keeper::Shares(owner) };
        self.push_server(key_id::<X>(), Evidence::new(evidence), methods.map(server));
    }

    fn lead(&mut self, from: TypeId, to: TypeId, chain: HandlerChain<'h>) {
        let to = self.arena.keep(to);
        self.push_turning(from, Role::Lead(to, chain));
    }

    fn divert(&mut self, variable: TypeId, is_sent: fn(TypeId) -> bool) {
        let variable = self.arena.keep(variable);
        self.push_turning(no_key(), Role::Divert(variable, is_sent));
    }

    fn bind(&mut self, is_bound: fn(TypeId) -> bool) {
        self.push_turning(no_key(), Role::Bind(is_bound));
    }

    fn apart(&mut self, start: HandlerChain<'h>, link: impl FnOnce(&mut Self)) -> HandlerChain<'h> {
        let before = (core::mem::replace(&mut self.chain, start), core::mem::take(&mut self.run));
        link(self);
        let chain = self.finish();
        (self.chain, self.run) = before;
        chain
    }
}

/// Where a user's handler stands.
pub struct HandlerSite<'h> {
    needs: HandlerChain<'h>,
    lock: Option<&'h Lock>,
    usage: Usage,
}

impl<'h> Site<'h> for &HandlerSite<'h> {
    #[inline(always)]
    fn needs(self) -> impl Source<'h> {
        self.needs
    }

    /// This is half of fact 5. A step has waited for the lock, so only a closure can find it taken.
    #[inline(always)]
    fn hold<R>(self, sharing: Sharing, method: impl FnOnce() -> R) -> R {
        let _until_the_end = match self.lock {
            Some(lock) => Some(lock.try_hold(sharing).unwrap_or_else(|| handler_is_busy())),
            None if sharing == Sharing::Exclusive && self.usage.waiting.is_some() => handler_is_busy(),
            None => None,
        };
        method()
    }

    fn visit(self, visit: &mut Visit<'_>, behind: &dyn Fn(&mut Visit<'_>) -> Visited) -> Visited {
        match (visit, self.usage.ordinary, self.lock) {
            (Visit::Locks { .. }, None, _) => Visited::Continue(()),
            (Visit::Locks { is_shared_operation, survey }, Some(most), Some(lock)) => {
                let Some(survey) = survey.downcast_mut::<Survey>() else { return Visited::Continue(()) };
                let (sharing, mark) = (if *is_shared_operation { Sharing::Shared } else { most }, survey.mark());
                behind(&mut Visit::Locks { is_shared_operation: false, survey })?;
                survey.add(lock, sharing, mark);
                Visited::Continue(())
            }
            (visit, ..) => {
                if let Visit::Trace(trail) = visit {
                    trail.async_handlers += u32::from(self.usage.waiting.is_some());
                }
                behind(visit)
            }
        }
    }
}
