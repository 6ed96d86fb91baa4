//! What rustdoc shows in a signature. Rustdoc checks the code in constants, so these are types that a caller can use.

use crate::category::explicit::ExplicitParts;
use crate::computation::base::Composed;
use crate::index::list::SetOf;
use crate::set::HNil;
use core::marker::PhantomData;

/// Stands for `Effects![..]`.
pub type Effects<A = HNil, B = HNil, C = HNil, D = HNil, E = HNil, F = HNil, G = HNil, H = HNil> =
    SetOf<(A, B, C, D, E, F, G, H)>;

/// Stands for `impl Eff<E, A>`.
pub type Eff<E, A> = ExplicitEff<E, HNil, A>;

/// Stands for `impl ExplicitEff<E, C, A>`.
pub type ExplicitEff<E, C, A> = Composed<ImplTrait<C>, E, A>;

/// Stands for `impl AsyncEff<E, A>`.
#[cfg(feature = "async")]
pub type AsyncEff<E, A> = crate::task::BoxAsync<'static, E, A>;

/// Stands for any other `impl Trait`.
pub struct ImplTrait<C = HNil>(PhantomData<C>);

impl<C> ExplicitParts for ImplTrait<C> {
    type Concealed = C;
}

/// The same names for what has an effect variable, or is a callback's result. They ask nothing of their arguments.
#[allow(missing_docs, reason = "each is documented above")]
pub mod open {
    pub struct Effects<A = (), B = (), C = (), D = (), E = (), F = (), G = (), H = ()>(pub (A, B, C, D, E, F, G, H));
    pub struct Eff<E, A>(pub (E, A));
    pub struct ExplicitEff<E, C, A>(pub (E, C, A));
    pub use Eff as AsyncEff;
}
