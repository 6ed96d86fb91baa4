//! One handler for a tuple of effects, of which some have async operations. It has one lock, as if they were one effect.

use super::queue::Sharing;
use super::server::{Hosted, Ordinary};
use crate::computation::frame::Teardown;
use crate::effects::custom::{Custom, Gate, Holds, Release, ServedBy, Service, Serving};
use crate::effects::joint::{Beside, CellKeeper, HandlerPlace, Keeps, MemberPair, Members, Reach};
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::subset::Subset;
use crate::index::visit::{Visit, Visited};
use crate::set::One;
use crate::task::loan::call::{Server, View};
use core::marker::PhantomData;

/// The keeper for such effects.
pub enum InServer {}

impl Beside<InServer> for InServer {
    type Keeper = InServer;
}

impl Beside<CellKeeper> for InServer {
    type Keeper = InServer;
}

impl Beside<InServer> for CellKeeper {
    type Keeper = InServer;
}

impl<X, M: Members + Ordinary, H> Keeps<X, M, H> for InServer {
    type HandlerPlace = Locked<X, M, H, M::Performed>;
}

/// Its store.
pub struct Locked<X, M, H, E>(Hosted<X, H, E>, PhantomData<fn() -> M>);

impl<X, M: Ordinary, H, E> Holds<H> for Locked<X, M, H, E> {
    fn hold(handler: H) -> Self {
        Self(Hosted::new(handler, M::NEEDS), PhantomData)
    }
}

impl<X, M, H, E> Release<H> for Locked<X, M, H, E> {
    fn release(self) -> H {
        self.0.release()
    }
}

impl<X, M, H, E: EffectSet> HandlerPlace<E> for Locked<X, M, H, E> {
    #[inline(always)]
    fn open<R>(&self, needs: Env<'_, E>, body: impl FnOnce() -> R) -> R {
        self.0.0.0.loan.lend(needs, body)
    }

    fn teardown(&self) -> Option<Teardown> {
        Some(self.0.0.0.loan.teardown())
    }
}

impl<L: Ordinary, R: Ordinary> Ordinary for MemberPair<L, R> {
    const NEEDS: Option<Sharing> = match (L::NEEDS, R::NEEDS) {
        (None, needs) | (Some(Sharing::Shared), needs @ Some(_)) | (needs, _) => needs,
    };
}

impl<X: Ordinary, H, E> Ordinary for Hosted<X, H, E> {
    const NEEDS: Option<Sharing> = X::NEEDS;
}

impl<X: for<'h> ServedBy<Serving<'h, H, E>>, H, E: EffectSet> Ordinary for Custom<X, H, E> {
    const NEEDS: Option<Sharing> = Some(if X::TAKES_MUT { Sharing::Exclusive } else { Sharing::Shared });
}

/// The view of one effect among several.
pub enum OneOfSeveral {}

impl<All: EffectSet, E: Subset<All>> View<All, E> for OneOfSeveral {
    const HAS_OTHERS: bool = true;

    #[inline(always)]
    fn part<'h>(env: &'h Env<'_, All>) -> Env<'h, E> {
        env.narrow()
    }
}

impl<X: Effect, H, E: EffectSet> Members for Hosted<X, H, E> {
    type Served = One<X>;
    type Performed = E;
    type Keeper = InServer;
    type State = ();
}

impl<X: ServedBy<Server<H, All, OneOfSeveral>>, Tuple, M, H, All, E: EffectSet> Reach<Locked<Tuple, M, H, All>>
    for Hosted<X, H, E>
{
    #[inline(always)]
    fn reach<R>(
        store: &Locked<Tuple, M, H, All>,
        (): &(),
        _: Env<'_, E>,
        body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
    ) -> Outcome<R> {
        body(Env::one(X::erase(&store.0.0.share())))
    }
}

/// An ordinary operation waits for the lock, and for all that a holder may need.
impl<H, All: EffectSet> Gate for &Server<H, All> {
    fn pass<E: EffectSet>(&self, _: Env<'_, E>, visit: &mut Visit<'_>) -> Visited {
        self.visit(visit)
    }
}

impl<X, Tuple, M, H, All, E: EffectSet> Reach<Locked<Tuple, M, H, All>> for Custom<X, H, E>
where
    X: for<'h> ServedBy<Serving<'h, H, E, &'h Server<H, All>>>,
{
    #[inline(always)]
    fn reach<R>(
        store: &Locked<Tuple, M, H, All>,
        (): &(),
        needs: Env<'_, E>,
        body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
    ) -> Outcome<R> {
        let server = &store.0.0;
        body(Env::one(X::erase(&Serving { handler: &server.0.handler, env: needs.shorten(), gate: server })))
    }
}
