//! The effect of starting children. Its evidence is the nearest scope's group.

use super::group::Group;
use crate::computation::closure::NeverAborts;
use crate::effects::inherit::InheritedEffect;
use crate::effects::shared::{Access, ByArc, SharedEffect};
use crate::index::categories::Os;
use crate::index::diagnostics::{SpelledDeclared, SpelledHandled, built_in};
use crate::index::effect::Effect;
#[cfg(feature = "continuations")]
use crate::index::effect::{Env, Relay};
use crate::index::exposure::Unconcealable;
use crate::index::kind;
use crate::index::membership::Strict;
use crate::index::seal::{Permit, Vouch, vouched};
use crate::set::Member;
#[cfg(feature = "continuations")]
use crate::set::One;

/// Starts children, with [`spawn`](super::spawn) and [`defer`](super::defer). It belongs to the category `Os`.
///
/// [`with_runtime`](crate::task::Async::with_runtime) handles it.
#[derive(Clone, Copy, Debug)]
pub struct Spawn;

#[diagnostic::do_not_recommend]
impl Member for Spawn {
    type Key = kind::DeclaredKey<graded_macros::key_of!(Spawn)>;
}

#[diagnostic::do_not_recommend]
impl Effect for Spawn {
    type Evidence<'h> = Access<'h, Group>;
    type Category = Os;
    type Fallback = Strict;
    type Exposure = Unconcealable;

    const VOUCH: Option<Vouch<Self>> = vouched(Permit::OWN);

    #[inline]
    fn shorten<'s, 'h: 's>(group: Self::Evidence<'h>) -> Self::Evidence<'s> {
        group
    }

    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, One<Self>>, body: &mut dyn FnMut(Env<'_, One<Self>>)) {
        crate::effects::shared::forward_shared(relay, body);
    }
}

#[diagnostic::do_not_recommend]
impl SharedEffect for Spawn {
    type Table = Group;
}

#[diagnostic::do_not_recommend]
impl InheritedEffect for Spawn {
    type Way = ByArc;
}

#[diagnostic::do_not_recommend]
impl NeverAborts for Spawn {}

built_in!(Spawn);

/// Has no impls: it carries a message.
#[diagnostic::on_unimplemented(
    message = "effect `Spawn` is not declared",
    label = "this has that effect",
    note = "add `Spawn` to the declared effects"
)]
pub trait DeclaresSpawn {}

/// Has no impls: it carries a message.
#[diagnostic::on_unimplemented(
    message = "effect `Spawn` is not handled",
    label = "this has that effect",
    note = "add `.with_runtime(Tokio::new())` before awaiting it; in an async body, give an adapter `async {{ work.perform() }}`"
)]
pub trait HandlesSpawn {}

// The binder puts off the bound until it is used.
impl SpelledDeclared for Spawn where for<'a> (): DeclaresSpawn {}
impl SpelledHandled for Spawn where for<'a> (): HandlesSpawn {}
