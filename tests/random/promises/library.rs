//! Runs a program with the library, and enters in the ledger what it promises.

use super::ledger::{Context, Duty};
use super::syntax::{Adapter, Call, Job, Loop, Release, Way};
use crate::on_drop::OnDrop;
use futures::stream::{FuturesUnordered, StreamExt, iter};
use graded::control::Yield;
use graded::prelude::*;
use graded::task::{LocalBoxAsync, Timer, VirtualTime, bracket, finally, join, map_concurrent, race, stream};
use std::cell::Cell;
use std::future::{pending, poll_fn};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

label!(Failure: ());
label!(Clock: VirtualTime);

macro_rules! effects {
    ($($effect:ident)*) => {$(
        #[effect]
        trait $effect {
            async fn shared(&self, seconds: u64, at: &Context);
            async fn exclusive(seconds: u64, at: &Context);
            fn peek(&self, at: &Context);
            fn poke(at: &Context);
        }
    )*};
}

effects!(Front Back);

type All = Effects![Raise<Failure>, Ask<Clock>, Timer, Front, Back];
type Work<'a> = LocalBoxAsync<'a, All, ()>;

struct Slow;

#[handler(Timer)]
impl BackHandler for Slow {
    async fn shared(&self, seconds: u64, at: &Context) {
        at.event();
        sleep(seconds, at).perform();
    }

    async fn exclusive(&mut self, seconds: u64, at: &Context) {
        BackHandler::shared(self, seconds, at).perform();
    }

    fn peek(&self, at: &Context) {
        at.step();
    }

    fn poke(&mut self, at: &Context) {
        at.step();
    }
}

#[handler(Timer, Back)]
impl FrontHandler for Slow {
    async fn shared(&self, seconds: u64, at: &Context) {
        at.event();
        sleep(seconds, at).perform();
    }

    async fn exclusive(&mut self, seconds: u64, at: &Context) {
        Back::shared(seconds, at).perform();
    }

    fn peek(&self, at: &Context) {
        Back::peek(at).perform();
    }

    fn poke(&mut self, at: &Context) {
        Back::poke(at).perform();
    }
}

/// A handler whose methods run a job, with the `catch` that is around the handler.
struct Middleware<'a>(&'a Job, Rc<Cell<bool>>);

#[handler(..All, forward)]
impl FrontHandler for Middleware<'_> {
    async fn shared(&self, _: u64, at: &Context) {
        work(self.0, at.with(|inner| inner.is_raised = self.1.clone())).perform();
    }

    async fn exclusive(&mut self, seconds: u64, at: &Context) {
        FrontHandler::shared(self, seconds, at).perform();
    }
}

#[effectful(Timer)]
async fn sleep(seconds: u64, at: &Context) {
    let (start, duration) = (Timer::elapsed().perform(), Duration::from_secs(seconds));
    Timer::sleep(duration).perform();
    at.event();
    at.ledger.expect(Timer::elapsed().perform() >= start + duration, "a sleep ended early");
}

/// One ordinary step that raises, so that a halted body does none of it.
#[effectful(Raise<Failure>)]
fn fail(at: &Context) {
    at.raising();
    raise(Failure, ()).perform()
}

#[effectful]
fn mark(duty: &Duty) {
    duty.done();
}

fn work(job: &Job, at: Context) -> Work<'_> {
    let at = at.with(|inner| inner.have_ended.push(Rc::default()));
    match job {
        Job::Raise(way) => raising(*way, at).sub::<All>().boxed_local(),
        Job::Guard(job) => guarded(job, at).boxed_local(),
        Job::Permit(way) => beside_a_permit(*way, at).sub::<All>().boxed_local(),
        Job::Finally(release, action, clean_up) => releasing(*release, action, clean_up, at).boxed_local(),
        Job::All(adapter, jobs, failure) => all(*adapter, jobs, *failure, at).boxed_local(),
        _ => plain(job, at).boxed_local(),
    }
}

/// The jobs that need no closure with a step, which would give every body a clean-up.
#[effectful(..All)]
async fn plain(job: &Job, at: Context) {
    let at = &at;
    match job {
        Job::Note => eff!({ at.step() }).perform(),
        Job::Tick => {
            at.ledger.has_put_off_wake_up.set(true);
            tokio::task::yield_now().await;
        }
        Job::Panic => {
            at.ledger.has_panicked.set(true);
            std::panic::resume_unwind(Box::new(()))
        }
        Job::Sleep(seconds) => sleep(*seconds, at).perform(),
        Job::Call(Call { is_front, is_shared, seconds }) => match (is_front, is_shared, *seconds) {
            (true, true, Some(seconds)) => Front::shared(seconds, at).perform(),
            (true, false, Some(seconds)) => Front::exclusive(seconds, at).perform(),
            (true, true, None) => Front::peek(at).perform(),
            (true, false, None) => Front::poke(at).perform(),
            (false, true, Some(seconds)) => Back::shared(seconds, at).perform(),
            (false, false, Some(seconds)) => Back::exclusive(seconds, at).perform(),
            (false, true, None) => Back::peek(at).perform(),
            (false, false, None) => Back::poke(at).perform(),
        },
        Job::Stream(count) => {
            let items = stream(counting(at).handle(Timer, ask(Clock).perform())).take(*count as usize);
            at.ledger.expect(items.collect::<Vec<u64>>().await.into_iter().eq(0..*count), "a stream lost an item");
        }
        Job::Both(first, second) => {
            work(first, at.clone()).perform();
            work(second, at.clone()).perform();
        }
        Job::Catch(job) => {
            let inner = at.with(|inner| inner.is_raised = Rc::default());
            let is_caught = work(job, inner.clone()).catch(Failure).perform().is_err();
            at.ledger.expect(is_caught == inner.is_raised.get() || (!is_caught && has_drop(job)), "an abort was lost");
        }
        Job::Timeout(seconds, job) => {
            _ = Timer::timeout(Duration::from_secs(*seconds), work(job, at.clone())).perform()
        }
        Job::Drop(seconds, job) => tokio::select! {
            biased;
            () = async { work(job, at.with(|inner| inner.may_be_dropped = true)).perform() } => {}
            () = async { sleep(*seconds, at).perform() } => {}
        },
        Job::Handle(method, job) => {
            work(job, at.clone()).handle(Front, Middleware(method, at.is_raised.clone())).perform()
        }
        _ => unreachable!("`work` takes the others"),
    }
}

/// Whether other code may drop a part of `job`, and with it an abort that is waiting for a clean-up. A handler's abort
/// can also give way to that of a clean-up which is caught further in.
fn has_drop(job: &Job) -> bool {
    match job {
        Job::Drop(..) | Job::Handle(..) => true,
        Job::Both(first, second) | Job::Finally(_, first, second) => has_drop(first) || has_drop(second),
        Job::Catch(job) | Job::Guard(job) | Job::Timeout(_, job) => has_drop(job),
        Job::All(_, jobs, _) => jobs.iter().any(has_drop),
        _ => false,
    }
}

async fn spend_budget() {
    poll_fn(|cx| {
        while pin!(tokio::task::coop::consume_budget()).poll(cx).is_ready() {}
        Poll::Ready(())
    })
    .await;
}

#[effectful(Timer, Yield<u64>)]
async fn counting(at: &Context) {
    for number in 0.. {
        sleep(1, at).perform();
        Yield::value(number).perform();
    }
}

/// Raises by a step of the body that it is in. The closure is written there, since a body cannot see into a macro.
macro_rules! abort {
    ($way:expr, $direct:expr, $closure:expr) => {
        match $way {
            Way::Direct => $direct,
            Way::Spent => {
                spend_budget().await;
                $direct
            }
            Way::Closure => $closure(),
            Way::UnderCatchUnwind => drop(catch_unwind(AssertUnwindSafe($closure))),
        }
    };
}

#[effectful(Raise<Failure>)]
async fn raising(way: Way, at: Context) {
    abort!(way, fail(&at).perform(), || fail(&at).perform());
    eff!({ at.step() }).perform();
}

#[effectful(..All)]
async fn guarded(job: &Job, at: Context) {
    let duty = at.duty(true);
    let _guard = OnDrop(|| mark(&duty).perform());
    work(job, at.clone()).perform();
}

#[effectful(Raise<Failure>, Timer)]
async fn beside_a_permit(way: Way, at: Context) {
    let (semaphore, closure) = (futures::lock::Mutex::new(()), || fail(&at).perform());
    futures::join!(async { finally(sleep(9, &at), eff!(async { drop(semaphore.lock().await) })).perform() }, async {
        let _permit = semaphore.lock().await;
        abort!(way, fail(&at).perform(), closure);
        sleep(9, &at).perform();
    });
}

/// The clean-up has a `catch` of its own, and so always comes to its end.
#[effectful(..All)]
async fn clean(job: &Job, duty: &Duty, at: &Context) {
    let inner = at.with(|inner| (inner.have_ended, inner.is_raised) = Default::default());
    _ = finally(work(job, inner).catch(Failure), mark(duty)).perform();
}

#[effectful(..All)]
async fn releasing(release: Release, action: &Job, clean_up: &Job, at: Context) {
    let (at, duty) = (&at, &*at.duty(false));
    let action = work(action, at.clone());
    match release {
        Release::Plain => finally(action, clean(clean_up, duty, at)).perform(),
        Release::Callback => {
            let release = |()| {
                ask(Clock).perform();
                clean(clean_up, duty, at)
            };
            bracket(pure(()), |()| action, release).perform();
        }
        Release::Block => {
            let block = async { clean(clean_up, duty, at).perform() };
            finally(action, eff!(async move { block.await })).perform();
        }
        Release::BodyRaises => {
            bracket(pure(()), |()| pure(fail(at).map(|()| 0).perform()).map(drop), |()| clean(clean_up, duty, at))
                .perform()
        }
    }
}

#[effectful(..All)]
async fn all(adapter: Adapter, jobs: &[Job], failure: Option<(u64, Way)>, at: Context) {
    let (at, part, closure) = (&at, |job| work(job, at.clone()), || fail(&at).perform());
    let block = |job| async move { part(job).perform() };
    let beside = async {
        let Some((seconds, way)) = failure else { return };
        sleep(seconds, at).perform();
        abort!(way, fail(at).perform(), closure);
    };
    match adapter {
        Adapter::Join if failure.is_none() => _ = join(part(&jobs[0]), part(&jobs[1])).perform(),
        Adapter::Join => _ = join(eff!(async move { beside.await }), join(part(&jobs[0]), part(&jobs[1]))).perform(),
        Adapter::Race => race(part(&jobs[0]), part(&jobs[1])).perform(),
        Adapter::MapConcurrent => {
            let each = |job| match job {
                Some(job) => part(job),
                None => {
                    closure();
                    part(&Job::Note)
                }
            };
            map_concurrent(jobs.iter().map(Some).chain(failure.map(|_| None)), 3, each).perform();
        }
        Adapter::FuturesJoin => _ = futures::join!(block(&jobs[0]), beside, block(&jobs[1])),
        Adapter::TokioJoin => _ = tokio::join!(block(&jobs[0]), block(&jobs[1]), beside),
        Adapter::Select => {
            let selecting = async {
                tokio::select! { biased; () = block(&jobs[0]) => {} () = pending() => {} }
            };
            futures::join!(selecting, block(&jobs[1]), beside);
        }
        Adapter::Unordered => _ = futures::join!(FuturesUnordered::from_iter(jobs.iter().map(block)).count(), beside),
        Adapter::Buffered => _ = futures::join!(beside, iter(jobs).map(block).buffered(2).count()),
    }
}

/// With `is_direct` off, the loop's step is in a block, where the library does not look for a deadlock.
#[effectful(..All)]
async fn reading(program: &Loop, is_direct: bool, at: Context) {
    let at = &at;
    let mut items = iter(&program.items).map(|job| async move { work(job, at.clone()).perform() }).buffered(2);
    while items.next().await.is_some() {
        if is_direct {
            work(&program.each, at.clone()).perform();
        } else {
            async { work(&program.each, at.clone()).perform() }.await;
        }
    }
}

async fn handled(work: Work<'_>, time: &VirtualTime) -> bool {
    let work = work.handle(Front, Slow).handle(Back, Slow).handle(Timer, time.clone());
    work.provide(Clock, time.clone()).catch(Failure).await.is_err()
}

pub async fn run(job: &Job, at: &Context, time: &VirtualTime) {
    let is_caught = handled(work(job, at.clone()), time).await;
    at.ledger.expect(is_caught == at.is_raised.get() || (!is_caught && has_drop(job)), "an abort was lost");
}

pub async fn run_loop(program: &Loop, is_direct: bool, at: &Context, time: &VirtualTime) {
    handled(reading(program, is_direct, at.clone()).boxed_local(), time).await;
}
