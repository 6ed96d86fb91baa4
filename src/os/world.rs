//! Installing one handler for all of the I/O effects.

use super::clock::Clock;
use super::console::Console;
use super::environment::Environment;
use super::file::{FileRead, FileWrite};
use super::process::Process;
use super::random::Random;
use crate::Effects;
use crate::computation::frame::{Handler, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
use crate::effects::cell::ValueCell;
use crate::effects::custom::{ServedBy, Serving};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::set::{HCons, HNil};

/// Every tracked I/O effect. Declare them all as `#[effectful(..Io)]`.
pub type Io = Effects![Clock, Console, Environment, FileRead, FileWrite, Process, Random];

macro_rules! world {
    ($($handler:ident),*) => {
        /// A handler of every effect in [`Io`], whose methods perform nothing themselves.
        #[diagnostic::on_unimplemented(
            message = "`{Self}` does not handle every I/O effect",
            note = "pass `Real::new()` or `&mut Memory`; to replace one effect, `.handle(..)` it first"
        )]
        pub trait World: $(super::$handler<Effects = HNil> +)* {}

        #[diagnostic::do_not_recommend]
        impl<W: $(super::$handler<Effects = HNil> +)*> World for W {}
    };
}

world!(
    ClockHandler,
    ConsoleHandler,
    EnvironmentHandler,
    FileReadHandler,
    FileWriteHandler,
    ProcessHandler,
    RandomHandler
);

/// The handler of every effect in [`Io`] at once.
pub trait WithIo: Handleable {
    /// Sends all I/O to `world`: a [`Real`](super::Real) or a [`Memory`](super::Memory), by value or as `&mut`.
    ///
    /// To replace one effect, [`handle`](crate::effects::Handle::handle) it before this.
    #[inline(always)]
    fn with_io<W: World>(self, world: W) -> Installed<Self, Surrounding<W>>
    where
        Self: Install<Surrounding<W>>,
    {
        self.install(Surrounding(ValueCell::new(world)))
    }
}

impl<M: Handleable> WithIo for M {}

/// `W` handles every member, and performs nothing itself.
pub trait DispatchAll<W>: EffectSet {
    /// Evidence that leads to it.
    fn dispatch<'h>(serving: &'h Serving<'h, W, HNil>) -> Env<'h, Self>;
}

impl<W> DispatchAll<W> for HNil {
    #[inline(always)]
    fn dispatch<'h>(_: &'h Serving<'h, W, HNil>) -> Env<'h, Self> {
        Env::EMPTY
    }
}

impl<W, H: for<'h> ServedBy<Serving<'h, W, HNil>>, T: DispatchAll<W>> DispatchAll<W> for HCons<H, T> {
    #[inline(always)]
    fn dispatch<'h>(serving: &'h Serving<'h, W, HNil>) -> Env<'h, Self> {
        T::dispatch(serving).prepend(Env::one(H::erase(serving)))
    }
}

/// The frame of [`WithIo::with_io`].
pub struct Surrounding<W>(ValueCell<W>);

impl<W: World> Handler for Surrounding<W> {
    type Handles = Io;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Io>) -> Outcome<R>) -> Outcome<R> {
        body(Io::dispatch(&Serving { handler: &self.0, env: Env::EMPTY }))
    }
}

leave_unchanged!([W] Surrounding<W>;);
