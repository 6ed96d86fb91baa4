//! How `Timer` goes along to a child.
//!
//! It is not a shared effect, since a handler of it may borrow and may perform anything. So only this crate's handlers go
//! along, and each task that has one puts a frame of its own around it.

use super::timer::{SharedTimer, Timer};
use crate::computation::base::{Computation, finished};
use crate::computation::frame::Handler;
use crate::effects::inherit::{Inherit, InheritedEffect};
use crate::index::effect::{EffectSet, Env};
use crate::index::visit::{Trail, Visit};
use crate::set::One;
use crate::task::loan::sent::{TimerFrame, timer_frame};
use core::cell::OnceCell;

/// That way.
pub enum Reframed {}

#[diagnostic::do_not_recommend]
impl InheritedEffect for Timer {
    type Way = Reframed;
}

fn trail(env: Env<'_, One<Timer>>) -> Trail {
    let mut trail = Trail::default();
    _ = EffectSet::visit(env, &mut Visit::Trace(&mut trail));
    trail
}

impl Inherit<Timer> for Reframed {
    type Owned = SharedTimer;
    type Local = OnceCell<TimerFrame>;

    fn capture(env: Env<'_, One<Timer>>) -> SharedTimer {
        // A handler with `forward` would pass the question on, and the child would then go past it.
        let timer = (trail(env).async_handlers == 1).then(|| finished(Timer::__inherit().run_in(env))).flatten();
        timer.expect(
            "a child, a deferred clean-up or the handler of a shared effect has the effect `Timer`, and the nearest \
             handler of that cannot go along: use `.with_runtime`, or handle `Timer` inside the child",
        )
    }

    fn is_relayed(env: Env<'_, One<Timer>>) -> bool {
        trail(env).is_relayed
    }

    fn view<R>(timer: &SharedTimer, frame: &Self::Local, body: impl FnOnce(Env<'_, One<Timer>>) -> R) -> R {
        finished(frame.get_or_init(|| timer_frame(timer.clone())).serve(Env::EMPTY, |env| Ok(body(env))))
    }
}
