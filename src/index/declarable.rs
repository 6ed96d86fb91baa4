//! The entries of an attribute's effect list.
//!
//! An entry that is not an effect would fail in the signature, in every step of the body and in every
//! caller. So the likely mistakes, a bare label and missing or needless dots, are given a meaning
//! that raises no error, and [`Declarable`] reports them once.

use super::diagnostics::{SpelledDeclared, SpelledHandled, built_in};
use super::effect::{Effect, EffectSet, List};
use super::exposure::Unconcealable;
use super::kind;
use super::label::Label;
use super::list::{LongList, Spliced};
use super::marker::Uncategorised;
use crate::set::Member;
use crate::set::member::expects_an_effect;
use core::marker::PhantomData;

/// Stands for the bare label `L`. It allows every effect on `L`, and needs no declaration or handler.
pub struct Bare<L>(PhantomData<L>);

#[diagnostic::do_not_recommend]
impl<L: Label> Member for Bare<L> {
    type Key = kind::BareKey<L::Key>;
}

crate::__marker!([L: Label] Bare<L>, Uncategorised, Unconcealable);

built_in!(Bare<L>);
impl<L> SpelledDeclared for Bare<L> {}
impl<L> SpelledHandled for Bare<L> {}

expects_an_effect! {
    /// An entry that is written correctly.
    pub trait IsEffect {}
}

#[diagnostic::do_not_recommend]
impl<X: Effect> IsEffect for X {}

#[diagnostic::do_not_recommend]
impl<G: EffectSet> IsEffect for Spliced<G> {}

/// A list whose entries are all written correctly.
pub trait Listable {}

impl<L: Listable, R: Listable> Listable for LongList<L, R> {}

macro_rules! tuples {
    () => {
        impl Listable for () {}
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: IsEffect $(, $rest: IsEffect)*> Listable for ($first, $($rest,)*) {}
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// A list that a body can declare. With one impl, it keeps rustc from listing every tuple under an error.
pub trait Declarable: List {}

impl<L: List + Listable> Declarable for L {}

/// Compiles if the list `L` is written correctly.
#[inline(always)]
pub const fn declarable<L: Declarable>() {}
