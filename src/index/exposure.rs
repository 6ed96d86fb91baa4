//! Which effects a `.perform()` passes on to the body around it.
//!
//! A concealable effect is passed on only if no enclosing scope conceals it, and it is either exposed
//! by default or by some enclosing scope.

use super::effect::Effect;
use super::removal::{Erase, Erasing, FateOf, Keep};
use crate::set::key::Choose;
use crate::set::{HCons, HNil, Lookup};
use core::marker::PhantomData;

/// The exposure of an effect that no scope can conceal.
pub enum Unconcealable {}

/// The exposure of a concealable effect, whose fate outside any scope is `Default`.
pub struct Concealable<Default>(PhantomData<Default>);

/// Concealed unless a scope exposes it.
pub type Concealed = Concealable<Erase>;

/// Exposed unless a scope conceals it.
pub type Exposed = Concealable<Keep>;

/// The rule inside scopes that expose `Shown` and conceal `Hidden`.
pub struct Scope<Shown, Hidden>(PhantomData<(Shown, Hidden)>);

/// The rule outside any scope.
pub type Outermost = Scope<HNil, HNil>;

impl<Shown, Hidden> Erasing for Scope<Shown, Hidden> {}

impl<X: Effect<Exposure: Exposure<X, Shown, Hidden>>, Shown, Hidden> FateOf<X> for Scope<Shown, Hidden> {
    type Fate = <X::Exposure as Exposure<X, Shown, Hidden>>::Fate;
}

/// The fate of `X`, whose exposure is `Self`, in a [`Scope`].
pub trait Exposure<X, Shown, Hidden> {
    /// [`Keep`] or [`Erase`].
    type Fate;
}

impl<X, Shown, Hidden> Exposure<X, Shown, Hidden> for Unconcealable {
    type Fate = Keep;
}

impl<X, Shown, Hidden, Default> Exposure<X, Shown, Hidden> for Concealable<Default>
where
    Shown: Lookup<X, Hit: Choose>,
    Hidden: Lookup<X, Hit: Choose>,
{
    type Fate = <Hidden::Hit as Choose>::If<Erase, <Shown::Hit as Choose>::If<Keep, Default>>;
}

/// The effect `X`, whose exposure is `Self`, may be named by a scope or a concealable group.
#[diagnostic::on_unimplemented(
    message = "effect `{X}` is not concealable",
    label = "only concealable effects can be listed here",
    note = "`Alloc`, `Hlt`, and categories declared with `conceal` or `expose` are concealable; declare or handle any other effect"
)]
pub trait MayConceal<X> {}

#[diagnostic::do_not_recommend]
impl<X, Default> MayConceal<X> for Concealable<Default> {}

/// Every member is concealable.
pub trait AllConcealable {}

impl AllConcealable for HNil {}

impl<H: Effect<Exposure: MayConceal<H>>, T: AllConcealable> AllConcealable for HCons<H, T> {}

/// Compiles if every member of `S` is concealable.
#[inline(always)]
pub const fn concealable<S: AllConcealable>() {}
