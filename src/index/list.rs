//! Effect lists as users write them: unsorted, and sorted only where the set is needed.
//!
//! Rustc computes an associated type again in every function that mentions it, but proves a plain bound
//! once for the crate. So signatures and bodies carry the list, and the sort happens inside such bounds.

use super::effect::{EffectSet, Env, List, ListEntry};
use crate::set::{HNil, Union, UnionWith};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

/// The set that the list `L` stands for.
pub type SetOf<L> = <L as List>::Set;

/// The entry `..G`.
pub struct Spliced<G>(PhantomData<G>);

#[diagnostic::do_not_recommend]
impl<G: ListEntry> ListEntry for Spliced<G> {
    type Set = G::Set;
}

/// The two halves of a list that is too long for one tuple.
pub struct LongList<L, R>(PhantomData<(L, R)>);

impl<L: List<Set: UnionWith<R::Set, Out: EffectSet>>, R: List> List for LongList<L, R> {
    type Set = Union<L::Set, R::Set>;
}

impl List for () {
    type Set = HNil;
}

impl<A: ListEntry> List for (A,) {
    type Set = A::Set;
}

/// Implements [`List`] for a tuple, as the union of its halves.
macro_rules! tuple {
    ([$($left:ident)*] [$($right:ident)*]) => {
        impl<$($left,)* $($right),*> List for ($($left,)* $($right),*)
        where
            ($($left,)*): List<Set: UnionWith<SetOf<($($right,)*)>, Out: EffectSet>>,
            ($($right,)*): List,
        {
            type Set = Union<SetOf<($($left,)*)>, SetOf<($($right,)*)>>;
        }
    };
}

impl<A: ListEntry<Set: UnionWith<B::Set, Out: EffectSet>>, B: ListEntry> List for (A, B) {
    type Set = Union<A::Set, B::Set>;
}

tuple!([A] [B C]);
tuple!([A B] [C D]);
tuple!([A B] [C D E]);
tuple!([A B C] [D E F]);
tuple!([A B C] [D E F G]);
tuple!([A B C D] [E F G H]);

/// The evidence for the list `L`.
///
/// Its shape keeps rustc from sorting the list to learn about it. Only the last field decides whether a
/// struct is `Sized`, and the drop check does not look inside a `ManuallyDrop`.
pub struct ListEnv<'h, L: List + 'h>(ManuallyDrop<<L::Set as EffectSet>::Evidence<'h>>, ());

impl<L: List> Clone for ListEnv<'_, L> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: List> Copy for ListEnv<'_, L> {}

impl<'h, L: List> ListEnv<'h, L> {
    #[inline(always)]
    pub(crate) fn new<'long: 'h>(env: &Env<'long, L::Set>) -> Self {
        Self(ManuallyDrop::new(L::Set::shorten(&env.0)), ())
    }

    #[inline(always)]
    pub(crate) fn evidence(&self) -> &<L::Set as EffectSet>::Evidence<'h> {
        &self.0
    }
}
