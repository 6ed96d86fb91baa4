//! Runs a program with the library.

use super::syntax::{Program, Reply, Work};
use super::{Trace, drive, tick};
use crate::on_drop::OnDrop;
use graded::combinators::{bracket, bracket_mut, finally};
use graded::control::{PauseOn, Step};
use graded::prelude::*;
use graded::task::{self, LocalBoxAsync, join, race};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

label!(Sum: u32);
label!(Error0: (u32, Trace));
label!(Error1: (u32, Trace));

#[effect]
trait Service {
    fn call();
}

#[effect(resumable)]
trait Pause0 {
    fn pause();
}

#[effect(resumable)]
trait Pause1 {
    fn pause();
}

#[effect]
trait Remote {
    async fn shared(&self, number: u32);
    async fn exclusive(number: u32);
    fn peek(&self, number: u32);
    fn poke(number: u32);
}

type Ordinary = Effects![State<Sum>, Raise<Error0>, Raise<Error1>, Service, Pause0, Pause1];
type All = Effects![..Ordinary, Remote];

struct Method<'a, P>(&'a P, &'a Trace);

#[handler(..Ordinary)]
impl ServiceHandler for Method<'_, Program> {
    fn call(&mut self) {
        program(self.0, self.1).perform();
    }
}

#[handler(..All)]
impl RemoteHandler for Method<'_, Work> {
    async fn shared(&self, number: u32) {
        let _local = self.1.local(number);
        self.1.note("call", number);
        work(self.0, self.1).perform();
    }

    async fn exclusive(&mut self, number: u32) {
        self.shared(number).perform();
    }

    fn peek(&self, number: u32) {
        self.1.note("peek", number);
    }

    fn poke(&mut self, number: u32) {
        self.1.note("peek", number);
    }
}

/// The handlers around a whole program.
struct Outermost<'a>(&'a Trace);

#[handler]
impl ServiceHandler for Outermost<'_> {
    fn call(&mut self) {}
}

#[handler]
impl Pause0Handler for Outermost<'_> {
    fn pause(&mut self) {}
}

#[handler]
impl Pause1Handler for Outermost<'_> {
    fn pause(&mut self) {}
}

#[handler]
impl RemoteHandler for Outermost<'_> {
    async fn shared(&self, number: u32) {
        let _local = self.0.local(number);
        self.0.note("call", number);
        tick().await;
    }

    async fn exclusive(&mut self, number: u32) {
        self.shared(number).perform();
    }

    fn peek(&self, number: u32) {
        self.0.note("peek", number);
    }

    fn poke(&mut self, number: u32) {
        self.0.note("peek", number);
    }
}

fn caught<A>(result: Result<A, (u32, Trace)>) -> Option<A> {
    result.map_err(|(number, trace)| trace.note("caught", number)).ok()
}

macro_rules! pausing {
    ($($name:ident: $effect:ident, $call:ident;)*) => {$(
        #[effectful(..Ordinary)]
        fn $name(replies: &[Reply], catches: bool, body: &Program, trace: &Trace) {
            let mut leg = program(body, trace).pause_on($effect).map(Some).boxed();
            for reply in replies.iter().chain(std::iter::repeat(&Reply::Resume)) {
                let step = if catches { caught(leg.catch(Error0).perform()).flatten() } else { leg.perform() };
                let Some(Step::Paused($call::Pause(k))) = step else { return };
                trace.note("paused", 0);
                leg = match reply {
                    Reply::Resume => k.resume(()).map(Some).boxed(),
                    Reply::Cancel => k.cancel().map(|()| None).boxed(),
                    Reply::Drop => return,
                };
            }
        }
    )*};
}

pausing! {
    pause_on0: Pause0, Pause0Call;
    pause_on1: Pause1, Pause1Call;
}

fn program<'a>(code: &'a Program, trace: &'a Trace) -> BoxEff<'a, Ordinary, ()> {
    interpret(code, trace).boxed()
}

#[effectful(..Ordinary)]
fn interpret(code: &Program, trace: &Trace) {
    let part = |code| program(code, trace);
    match code {
        Program::Add(n) => trace.note("sum", modify(Sum, |sum| std::mem::replace(sum, *sum + n)).perform()),
        Program::Raise(0, n) => raise(Error0, (*n, trace.clone())).perform(),
        Program::Raise(_, n) => raise(Error1, (*n, trace.clone())).perform(),
        Program::Call => Service::call().perform(),
        Program::Pause(0) => Pause0::pause().perform(),
        Program::Pause(_) => Pause1::pause().perform(),
        Program::Both(n, first, second) => {
            let _local = trace.local(*n);
            part(first).perform();
            part(second).perform();
        }
        Program::Closure(n, first, second) => {
            let local = trace.local(*n);
            [first, second].into_iter().for_each(move |code| {
                let _held = &local;
                part(code).perform();
            });
        }
        Program::Intercept(n, first, second) => {
            let _local = trace.local(*n);
            for code in [first, second] {
                _ = catch_unwind(AssertUnwindSafe(|| part(code).perform()));
            }
        }
        Program::Guard(n, body) => {
            let _guard = OnDrop(|| trace.note("sum", modify(Sum, |sum| std::mem::replace(sum, *sum + n)).perform()));
            part(body).perform();
        }
        Program::Callbacks(body, clean_up) => {
            let perform = |code| {
                part(code).perform();
                pure(())
            };
            bracket(pure(()), |()| perform(body), |()| perform(clean_up)).perform();
        }
        Program::Moving(places, body) => {
            let mut leg = part(body).pause_on(Pause0).boxed();
            for number in 0.. {
                let step = if places.rotate_right(number) % 2 == 0 {
                    leg.perform()
                } else {
                    let run = || leg.perform();
                    drive(eff!(async move { run() }))
                };
                let Step::Paused(Pause0Call::Pause(k)) = step else { break };
                trace.note("paused", 0);
                leg = k.resume(()).boxed();
            }
        }
        Program::WithState(body) => trace.note("state", part(body).with_state(Sum, 0).perform().1),
        Program::Catch(0, body) => _ = caught(part(body).catch(Error0).perform()),
        Program::Catch(_, body) => _ = caught(part(body).catch(Error1).perform()),
        Program::Finally(body, clean_up) => finally(part(body), part(clean_up)).perform(),
        Program::Bracket(n, body, clean_up) => {
            let release = |local| part(clean_up).map(|()| drop(local));
            bracket_mut(pure(trace.local(*n)), |_: &mut _| part(body), release).perform();
        }
        Program::Handle(method, body) => part(body).handle(Service, Method(&**method, trace)).perform(),
        Program::PauseOn(0, replies, catches, body) => pause_on0(replies, *catches, body, trace).perform(),
        Program::PauseOn(_, replies, catches, body) => pause_on1(replies, *catches, body, trace).perform(),
    }
}

fn work<'a>(code: &'a Work, trace: &'a Trace) -> LocalBoxAsync<'a, All, ()> {
    interpret_async(code, trace).boxed_local()
}

#[effectful(..All)]
async fn interpret_async(code: &Work, trace: &Trace) {
    let part = |code| work(code, trace);
    match code {
        Work::Ordinary(code) => program(code, trace).perform(),
        Work::Tick => tick().await,
        Work::Call(true, n) => Remote::shared(*n).perform(),
        Work::Call(false, n) => Remote::exclusive(*n).perform(),
        Work::Peek(true, n) => Remote::peek(*n).perform(),
        Work::Peek(false, n) => Remote::poke(*n).perform(),
        Work::Contend(n) => {
            let is_done = Cell::new(false);
            let again = eff!(async {
                Remote::exclusive(*n).perform();
                for _ in (0..3).take_while(|_| !is_done.get()) {
                    Remote::exclusive(*n).perform();
                }
            });
            join(again, Remote::exclusive(0).map(|()| is_done.set(true))).perform();
        }
        Work::Both(n, first, second) => {
            let _local = trace.local(*n);
            part(first).perform();
            part(second).perform();
        }
        Work::Block(n, first, second) => {
            let block = async {
                let _local = trace.local(*n);
                part(first).perform();
                part(second).perform();
            };
            futures::future::join_all([block]).await;
        }
        Work::Finally(body, clean_up) => task::finally(part(body), part(clean_up)).perform(),
        Work::Bracket(n, body, clean_up) => {
            let release = |n| part(clean_up).map(move |()| trace.note("released", n));
            task::bracket(pure(*n), |_| part(body), release).perform();
        }
        Work::Catch(0, body) => _ = caught(part(body).catch(Error0).perform()),
        Work::Catch(_, body) => _ = caught(part(body).catch(Error1).perform()),
        Work::Join(left, right) => _ = join(part(left), part(right)).perform(),
        Work::Race(left, right) => trace.note("won", race(part(left).map(|()| 0), part(right).map(|()| 1)).perform()),
        Work::Handle(method, body) => part(body).handle(Remote, Method(&**method, trace)).perform(),
    }
}

pub fn run(code: &Work) -> Vec<String> {
    let trace = Trace::default();
    let outermost = || Outermost(&trace);
    let handled = work(code, &trace).handle(Remote, outermost()).handle(Service, outermost());
    let handled = handled.handle(Pause0, outermost()).handle(Pause1, outermost());
    let (_, sum) = drive(handled.catch(Error0).map(caught).catch(Error1).map(caught).with_state(Sum, 0));
    trace.note("state", sum);
    trace.finish()
}
