//! Whether a body's list allows a step, in a form that rustc proves once for a crate.
//!
//! Rustc keeps the proof of a bound that has no associated type, no opaque type and no unknown in it.

use crate::index::diagnostics::{BuiltInDeclared, SpelledDeclared};
use crate::index::effect::{EffectSet, Env, List};
use crate::index::exposure::Outermost;
use crate::index::list::{ListEnv, LongList};
use crate::index::select::Within;
use crate::set::{HCons, HNil};

/// A body with the list `D` may perform the list `Self`, in the scope `S`.
pub trait Allowed<D: List, S = Outermost> {
    /// The evidence for `Self`.
    fn evidence<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self::Set>
    where
        Self: List,
        S: 's;
}

/// Writes the impl for one shape of list. With an impl for each, a proof waits until an inferred index is known.
///
/// The results are parameters, because rustc checks what is behind an associated type at each mention of it.
macro_rules! allowed {
    ($([$($parameter:ident)*] $list:ty;)*) => {$(
        impl<L: List<Set = E>, S, E: EffectSet, Missing, $($parameter),*> Allowed<$list, S> for L
        where
            $list: List,
            E: Within<$list, S, Missing = Missing>,
            (): BuiltInDeclared<Missing, Same: SpelledDeclared>,
        {
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn evidence<'s>(env: &'s ListEnv<'_, $list>) -> Env<'s, E>
            where
                S: 's,
            {
                E::within(env)
            }
        }
    )*};
}

allowed! {
    [] HNil;
    [H T] HCons<H, T>;
    [A B] LongList<A, B>;
    [] ();
    [T1] (T1,);
    [T1 T2] (T1, T2);
    [T1 T2 T3] (T1, T2, T3);
    [T1 T2 T3 T4] (T1, T2, T3, T4);
    [T1 T2 T3 T4 T5] (T1, T2, T3, T4, T5);
    [T1 T2 T3 T4 T5 T6] (T1, T2, T3, T4, T5, T6);
    [T1 T2 T3 T4 T5 T6 T7] (T1, T2, T3, T4, T5, T6, T7);
    [T1 T2 T3 T4 T5 T6 T7 T8] (T1, T2, T3, T4, T5, T6, T7, T8);
}
