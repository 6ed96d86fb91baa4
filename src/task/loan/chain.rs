//! The handlers around async work, innermost first, and the lookup of one: facts 1 and 2.

use crate::computation::link::{HandlerShare, Methods};
use crate::index::effect::{Effect, Source};
use crate::index::visit::{Visit, Visited, Visits};
use crate::set::member::{Member, key_id};
use crate::task::handlers::lock::Lock;
use core::any::TypeId;
use core::cell::Cell;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

/// A place among the handlers. It and all that is outward of it are alive for `'h`.
#[derive(Clone, Copy)]
pub struct HandlerChain<'h>(Option<NonNull<()>>, PhantomData<&'h ()>);

/// One link of a chain.
pub(super) struct ChainNode<'h> {
    /// The key that it answers, or [`no_key`].
    pub(super) key: TypeId,
    /// Only the last node of a stack has this changed, at each poll.
    pub(super) outer: Cell<HandlerChain<'h>>,
    pub(super) role: Role<'h>,
}

/// What a node does with a lookup.
pub(super) enum Role<'h> {
    /// It answers one that has its key.
    Handler(Evidence, Option<&'h Server<'h>>),
    /// It sends one that has its key on to this chain, with this other key.
    Lead(&'h TypeId, HandlerChain<'h>),
    /// It sends one whose key the function accepts to where the effect variable with this key is bound.
    Divert(&'h TypeId, fn(TypeId) -> bool),
    /// The effect variables whose keys the function accepts are bound just outside it.
    Bind(fn(TypeId) -> bool),
    /// It has a hash table of the handlers between here and that chain, so a lookup need not go through them.
    Index(&'h [Option<&'h ChainNode<'h>>], HandlerChain<'h>),
    /// Nothing. An abort may wait in this trap.
    Trap(&'h dyn Visits),
    /// Nothing. It ends a stack.
    Anchor,
}

/// The evidence of some effect.
#[derive(Clone, Copy)]
pub(super) struct Evidence(MaybeUninit<[*const (); 2]>);

/// The async methods of a handler, and what a call of one needs.
pub(super) struct Server<'h> {
    pub(super) methods: Methods,
    /// Where the methods start their own lookups.
    pub(super) inside: HandlerChain<'h>,
    /// Nothing, if no operation takes `&mut self`.
    pub(super) lock: Option<&'h Lock>,
    pub(super) keeper: Keeper<'h>,
}

/// What keeps a handler alive.
pub(super) enum Keeper<'h> {
    /// The stack with this number.
    Stack(u64),
    /// An `Arc`.
    Shares(HandlerShare<'h>),
}

/// The key of a node that answers no lookup by its key. No effect has it.
pub(super) fn no_key() -> TypeId {
    enum NoKey {}
    TypeId::of::<NoKey>()
}

/// Where a lookup of `key` starts in a hash table. Equality of keys decides, so a collision only costs time.
#[inline(always)]
pub(super) fn slot(key: TypeId) -> usize {
    struct Bits(u64);

    impl Hasher for Bits {
        fn finish(&self) -> u64 {
            self.0
        }

        fn write(&mut self, bytes: &[u8]) {
            self.0 = bytes.iter().fold(self.0, |bits, byte| bits.rotate_left(8) ^ u64::from(*byte));
        }

        #[inline(always)]
        fn write_u64(&mut self, bits: u64) {
            self.0 ^= bits;
        }
    }

    let mut bits = Bits(0);
    key.hash(&mut bits);
    bits.0 as usize
}

impl Evidence {
    /// Forgets the type of `value`, which fits in two words.
    #[inline(always)]
    pub(super) fn new<T: Copy>(value: T) -> Self {
        assert!(size_of::<T>() <= size_of::<Self>() && align_of::<T>() <= align_of::<Self>());
        let mut words = MaybeUninit::<[*const (); 2]>::uninit();
        // SAFETY: it fits, as was just checked.
        unsafe { words.as_mut_ptr().cast::<T>().write(value) };
        Self(words)
    }
}

impl<'h> HandlerChain<'h> {
    /// The chain of work that has no effects.
    pub(in crate::task) const EMPTY: Self = Self(None, PhantomData);

    #[inline(always)]
    pub(super) fn of(node: &'h ChainNode<'h>) -> Self {
        Self(Some(NonNull::from(node).cast()), PhantomData)
    }

    /// The same place, with another lifetime.
    ///
    /// # Safety
    ///
    /// The result may be used only while the chain is alive.
    #[inline(always)]
    pub(super) unsafe fn extend<'any>(self) -> HandlerChain<'any> {
        HandlerChain(self.0, PhantomData)
    }

    #[inline(always)]
    pub(super) fn first(self) -> Option<&'h ChainNode<'h>> {
        // SAFETY: the pointer came from a node that is alive for `'h`. Only a stack writes to a node, by fact 3.
        self.0.map(|node| unsafe { node.cast::<ChainNode<'h>>().as_ref() })
    }

    /// Each node from here outward.
    pub(super) fn nodes(self) -> impl Iterator<Item = &'h ChainNode<'h>> {
        core::iter::successors(self.first(), |node| node.outer.get().first())
    }

    /// The handler of `X`.
    #[inline(always)]
    pub(super) fn find<X: Member>(self) -> (&'h Evidence, Option<&'h Server<'h>>) {
        match self.first() {
            Some(ChainNode { key: own, role: Role::Handler(evidence, server), .. }) if *own == key_id::<X>() => {
                (evidence, *server)
            }
            _ => self.search(key_id::<X>()),
        }
    }

    fn search(mut self, mut key: TypeId) -> (&'h Evidence, Option<&'h Server<'h>>) {
        loop {
            let node = self.first().unwrap_or_else(|| unhandled());
            self = match &node.role {
                Role::Handler(evidence, server) if node.key == key => return (evidence, *server),
                Role::Index(table, beyond) => {
                    let mut slot = slot(key);
                    loop {
                        match table[slot & (table.len() - 1)] {
                            Some(found) if found.key == key => break Self::of(found),
                            Some(_) => slot = slot.wrapping_add(1),
                            None => break *beyond,
                        }
                    }
                }
                Role::Lead(to, chain) if node.key == key => {
                    key = **to;
                    *chain
                }
                Role::Divert(variable, is_sent) if is_sent(key) => node.outer.get().behind(**variable),
                _ => node.outer.get(),
            };
        }
    }
}

impl<'h> Source<'h> for HandlerChain<'h> {
    #[inline(always)]
    fn evidence<X: Effect + 'h>(self) -> X::Evidence<'h> {
        // A protected category has evidence of no size, and no handler.
        let words = if size_of::<X::Evidence<'h>>() == 0 { &Evidence::new(()) } else { self.find::<X>().0 };
        // SAFETY: by fact 1 the index of the work has `X`, so by fact 2 this is evidence for `X`. It is covariant.
        unsafe { words.0.as_ptr().cast::<X::Evidence<'h>>().read() }
    }

    fn behind(mut self, variable: TypeId) -> Self {
        loop {
            let node = self.first().unwrap_or_else(|| unhandled());
            self = match &node.role {
                Role::Bind(is_bound) if is_bound(variable) => return node.outer.get(),
                Role::Lead(_, chain) if node.key == variable => return *chain,
                Role::Divert(other, is_sent) if is_sent(variable) => node.outer.get().behind(**other),
                Role::Index(_, beyond) => *beyond,
                _ => node.outer.get(),
            };
        }
    }
}

/// A visit goes to every trap from here outward.
impl Visits for HandlerChain<'_> {
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.nodes().try_for_each(|node| match node.role {
            Role::Trap(trap) => trap.visit(visit),
            _ => Visited::Continue(()),
        })
    }
}

#[cold]
fn unhandled() -> ! {
    panic!("an effect has no handler, though its type says so: this is a fault in `graded`")
}
