//! What a program means, in plain Rust. An abort is an `Err` that carries its value, and a continuation is a future.

use super::syntax::{Program, Reply, Work};
use super::{Trace, drive, tick};
use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::Poll;

/// The identity of a `catch`, or of a thing that can be cancelled.
type Name = Rc<()>;

enum Exit {
    Raise(Name, u32),
    Cancel(Name),
}

type Run<'a> = Pin<Box<dyn Future<Output = Result<(), Exit>> + 'a>>;

/// The nearest handler of each effect.
#[derive(Clone, Default)]
struct Handlers<'a> {
    trace: Trace,
    sum: Rc<Cell<u32>>,
    catches: [Name; 2],
    service: Option<Rc<(&'a Program, Self)>>,
    pausers: [Option<Rc<Pauser>>; 2],
    remote: Rc<Remote<'a>>,
    /// The concurrent branches around this point, each with whether it has been cancelled.
    branches: Vec<Rc<Cell<bool>>>,
}

#[derive(Default)]
struct Pauser {
    name: Name,
    is_paused: Cell<bool>,
    is_cancelled: Cell<bool>,
}

#[derive(Default)]
struct Remote<'a> {
    method: Option<(&'a Work, Handlers<'a>)>,
    /// Everyone who holds the handler or waits for it, in order of arrival.
    callers: RefCell<Vec<Caller>>,
}

struct Caller {
    name: Name,
    is_shared: bool,
    is_running: bool,
    has_overtaken: bool,
}

/// A caller's place, until it is dropped.
struct Place<'a>(Rc<Remote<'a>>, Name);

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.callers.borrow_mut().retain(|caller| !Rc::ptr_eq(&caller.name, &self.1));
    }
}

impl<'a> Remote<'a> {
    fn is_free(&self, is_shared: bool) -> bool {
        self.callers.borrow().iter().all(|caller| !caller.is_running || (is_shared && caller.is_shared))
    }

    fn arrive(self: &Rc<Self>, is_shared: bool) -> Place<'a> {
        let name = Name::default();
        self.callers.borrow_mut().push(Caller {
            name: name.clone(),
            is_shared,
            is_running: false,
            has_overtaken: false,
        });
        Place(self.clone(), name)
    }
}

impl Place<'_> {
    /// Its position, and whether someone who conflicts with it has waited longer.
    fn standing(&self) -> (usize, bool) {
        let callers = self.0.callers.borrow();
        let at = callers.iter().position(|caller| Rc::ptr_eq(&caller.name, &self.1)).unwrap();
        (at, callers[..at].iter().any(|other| !(other.is_running || other.is_shared && callers[at].is_shared)))
    }

    fn try_to_run(&self, is_shared: bool) -> bool {
        let ((at, has_rival), is_free) = (self.standing(), self.0.is_free(is_shared));
        let mut callers = self.0.callers.borrow_mut();
        let may_overtake = callers.iter().any(|caller| caller.is_running && !caller.has_overtaken);
        (callers[at].is_running, callers[at].has_overtaken) = (is_free && (!has_rival || may_overtake), has_rival);
        callers[at].is_running
    }
}

impl<'a> Handlers<'a> {
    fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut handlers = self.clone();
        change(&mut handlers);
        handlers
    }

    fn catching(&self, which: usize) -> Self {
        self.with(|inner| inner.catches[which] = Name::default())
    }

    fn catch(&self, which: usize, result: Result<(), Exit>) -> Result<(), Exit> {
        match result {
            Err(Exit::Raise(name, number)) if Rc::ptr_eq(&name, &self.catches[which]) => {
                self.trace.note("caught", number);
                Ok(())
            }
            other => other,
        }
    }

    fn program(&self, code: &'a Program) -> Run<'a> {
        Box::pin(self.clone().interpret(code))
    }

    async fn interpret(self, code: &'a Program) -> Result<(), Exit> {
        match code {
            Program::Add(n) => self.trace.note("sum", self.sum.replace(self.sum.get() + n)),
            Program::Raise(which, n) => return Err(Exit::Raise(self.catches[*which].clone(), *n)),
            Program::Call => {
                if let Some((method, outside)) = self.service.as_deref() {
                    outside.program(method).await?;
                }
            }
            Program::Pause(which) => {
                let Some(pauser) = &self.pausers[*which] else { return Ok(()) };
                if !pauser.is_cancelled.get() {
                    pauser.is_paused.set(true);
                    tick().await;
                }
                if pauser.is_cancelled.get() {
                    return Err(Exit::Cancel(pauser.name.clone()));
                }
            }
            Program::Both(n, first, second)
            | Program::Closure(n, first, second)
            | Program::Intercept(n, first, second) => {
                let _local = self.trace.local(*n);
                self.program(first).await?;
                self.program(second).await?;
            }
            Program::WithState(body) => {
                let inner = self.with(|inner| inner.sum = Rc::default());
                inner.program(body).await?;
                self.trace.note("state", inner.sum.get());
            }
            Program::Catch(which, body) => {
                let inner = self.catching(*which);
                inner.catch(*which, inner.program(body).await)?;
            }
            Program::Guard(n, body) => {
                let result = self.program(body).await;
                self.trace.note("sum", self.sum.replace(self.sum.get() + n));
                result?;
            }
            Program::Moving(_, body) => {
                let mut inner = self.clone();
                let pauser = inner.pausers[0].insert(Rc::default()).clone();
                self.answer_pauses(&pauser, &[], inner.program(body)).await?;
            }
            Program::Finally(body, clean_up) | Program::Callbacks(body, clean_up) => {
                let result = self.program(body).await;
                self.program(clean_up).await.and(result)?;
            }
            Program::Bracket(n, body, clean_up) => {
                let _resource = self.trace.local(*n);
                let result = self.program(body).await;
                self.program(clean_up).await.and(result)?;
            }
            Program::Handle(method, body) => {
                self.with(|inner| inner.service = Some(Rc::new((method, self.clone())))).program(body).await?;
            }
            Program::PauseOn(which, replies, catches, body) => {
                let mut inner = if *catches { self.catching(0) } else { self.clone() };
                let pauser = inner.pausers[*which].insert(Rc::default()).clone();
                let result = self.answer_pauses(&pauser, replies, inner.program(body)).await;
                if *catches { inner.catch(0, result) } else { result }?;
            }
        }
        Ok(())
    }

    async fn answer_pauses(&self, pauser: &Pauser, replies: &[Reply], mut body: Run<'a>) -> Result<(), Exit> {
        let mut replies = replies.iter();
        let result = poll_fn(|cx| {
            loop {
                let polled = body.as_mut().poll(cx);
                if !pauser.is_paused.take() {
                    return polled;
                }
                self.trace.note("paused", 0);
                match replies.next() {
                    Some(Reply::Cancel) => pauser.is_cancelled.set(true),
                    Some(Reply::Drop) => return Poll::Ready(Ok(())),
                    Some(Reply::Resume) | None => {}
                }
            }
        });
        match result.await {
            Err(Exit::Cancel(name)) if Rc::ptr_eq(&name, &pauser.name) => Ok(()),
            other => other,
        }
    }

    fn unless_cancelled(&self) -> Result<(), Exit> {
        if self.branches.iter().any(|branch| branch.get()) { Err(Exit::Cancel(Name::default())) } else { Ok(()) }
    }

    async fn wait(&self) -> Result<(), Exit> {
        tick().await;
        self.unless_cancelled()
    }

    async fn call(&self, is_shared: bool, number: u32) -> Result<(), Exit> {
        self.unless_cancelled()?;
        let place = self.remote.arrive(is_shared);
        while !place.try_to_run(is_shared) {
            self.wait().await?;
        }
        let _local = self.trace.local(number);
        self.trace.note("call", number);
        match &self.remote.method {
            Some((method, outside)) => outside.with(|inner| inner.branches = self.branches.clone()).work(method).await,
            None => self.wait().await,
        }
    }

    /// An ordinary operation needs its handler and all those outside it. It queues for one after another.
    async fn peek(&self, is_shared: bool, number: u32) -> Result<(), Exit> {
        let outward = std::iter::successors(Some(&self.remote), |remote| Some(&remote.method.as_ref()?.1.remote));
        let needs: Vec<_> = outward.enumerate().map(|(depth, remote)| (remote, is_shared && depth == 0)).collect();
        let mut places = Vec::new();
        while !needs.iter().all(|(remote, is_shared)| remote.is_free(*is_shared)) {
            for (depth, (remote, is_shared)) in needs.iter().enumerate() {
                if places.len() == depth {
                    places.push(remote.arrive(*is_shared));
                }
                if !remote.is_free(*is_shared) || places[depth].standing().1 {
                    break;
                }
            }
            self.wait().await?;
        }
        self.trace.note("peek", number);
        Ok(())
    }

    /// Polls two branches in turn. An abort, or in a race a return, cancels the other. Gives the first to return.
    async fn both(&self, is_race: bool, branches: impl FnOnce(Self) -> [Run<'a>; 2]) -> Result<u32, Exit> {
        let is_over = Rc::new(Cell::new(false));
        let inner = self.with(|inner| inner.branches.push(is_over.clone()));
        let (mut branches, mut winner, mut error) = (branches(inner).map(Some), None, None);
        poll_fn(|cx| {
            let was_over = is_over.get() || self.unless_cancelled().is_err();
            for (round, side) in [0, 1, 0].into_iter().enumerate() {
                let Some(branch) = branches[side].as_mut().filter(|_| round < 2 || (is_over.get() && !was_over)) else {
                    continue;
                };
                let Poll::Ready(result) = branch.as_mut().poll(cx) else { continue };
                branches[side] = None;
                is_over.set(is_over.get() || is_race || result.is_err());
                match result {
                    Ok(()) => winner = winner.or(Some(side as u32)),
                    Err(Exit::Cancel(_)) => {}
                    Err(raised) => error = Some(raised),
                }
            }
            if branches.iter().any(Option::is_some) { Poll::Pending } else { Poll::Ready(()) }
        })
        .await;
        error.map_or_else(|| self.unless_cancelled(), Err).map(|()| winner.unwrap())
    }

    fn work(&self, code: &'a Work) -> Run<'a> {
        Box::pin(self.clone().interpret_async(code))
    }

    async fn interpret_async(self, code: &'a Work) -> Result<(), Exit> {
        self.unless_cancelled()?;
        match code {
            Work::Ordinary(code) => self.program(code).await?,
            Work::Tick => self.wait().await?,
            Work::Call(is_shared, n) => self.call(*is_shared, *n).await?,
            Work::Peek(is_shared, n) => self.peek(*is_shared, *n).await?,
            Work::Contend(n) => {
                let is_done = Rc::new(Cell::new(false));
                let again = |inner: Self, is_done: Rc<Cell<bool>>| async move {
                    inner.call(false, *n).await?;
                    for _ in (0..3).take_while(|_| !is_done.get()) {
                        inner.call(false, *n).await?;
                    }
                    Ok(())
                };
                let once = |inner: Self, is_done: Rc<Cell<bool>>| async move {
                    inner.call(false, 0).await.map(|()| is_done.set(true))
                };
                self.both(false, |inner| {
                    [Box::pin(again(inner.clone(), is_done.clone())), Box::pin(once(inner, is_done))]
                })
                .await?;
            }
            Work::Finally(body, clean_up) | Work::Bracket(_, body, clean_up) => {
                let result = self.work(body).await;
                self.with(|shielded| shielded.branches.clear()).work(clean_up).await?;
                if let Work::Bracket(n, ..) = code {
                    self.trace.note("released", *n);
                }
                result?;
            }
            Work::Both(n, first, second) | Work::Block(n, first, second) => {
                let _local = self.trace.local(*n);
                self.work(first).await?;
                self.work(second).await?;
            }
            Work::Catch(which, body) => {
                let inner = self.catching(*which);
                let result = inner.work(body).await;
                // A cancelled body does not go on to look at what was caught.
                let trace = if self.unless_cancelled().is_ok() { self.trace.clone() } else { Trace::default() };
                inner.with(|inner| inner.trace = trace).catch(*which, result)?;
            }
            Work::Join(left, right) => _ = self.both(false, |inner| [inner.work(left), inner.work(right)]).await?,
            Work::Race(left, right) => {
                self.trace.note("won", self.both(true, |inner| [inner.work(left), inner.work(right)]).await?);
            }
            Work::Handle(method, body) => {
                let remote = Remote { method: Some((method, self.clone())), callers: RefCell::default() };
                self.with(|inner| inner.remote = Rc::new(remote)).work(body).await?;
            }
        }
        self.unless_cancelled()
    }
}

pub fn run(code: &Work) -> Vec<String> {
    let handlers = Handlers::default();
    let result = handlers.catch(1, handlers.catch(0, drive(handlers.work(code))));
    assert!(result.is_ok(), "every exit has a handler");
    handlers.trace.note("state", handlers.sum.get());
    let trace = handlers.trace.clone();
    drop(handlers);
    trace.finish()
}
