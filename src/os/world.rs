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
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::effects::joint::{Reach, Tuple, WholeTuple};
use crate::index::abort::Outcome;
use crate::index::effect::Env;
use crate::set::HNil;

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
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::println("hello").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stdout(), b"hello\n");
    /// ```
    #[inline(always)]
    fn with_io<W: World>(self, world: W) -> Installed<Self, Surrounding<W>>
    where
        Self: Install<Surrounding<W>>,
    {
        self.install(Surrounding(ValueCell::new(world)))
    }
}

impl<M: Handleable> WithIo for M {}

/// The frame of [`WithIo::with_io`]. It is that of the tuple, under the one bound [`World`], whose failure is one error.
pub struct Surrounding<W>(ValueCell<W>);

type Each<W> = <WholeTuple<(Clock, Console, Environment, FileRead, FileWrite, Process, Random)> as Tuple<W>>::Members;

impl<W: World> Handler for Surrounding<W> {
    type Handles = Io;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, HNil>, body: impl FnOnce(Env<'_, Io>) -> Outcome<R>) -> Outcome<R> {
        Each::<W>::reach(&self.0, &Default::default(), needs, body)
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        let site = linker.site("Io", Each::<W>::USAGE, needs);
        let state = linker.keep(Default::default());
        Each::<W>::link(&self.0, state, needs, site, linker);
    }
}

leave_unchanged!([W] Surrounding<W>;);
