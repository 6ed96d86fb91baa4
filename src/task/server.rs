//! The frame around a handler that has async methods.
//!
//! Branches of one task may call it at once. A `&mut self` method has the handler to itself until it
//! ends, and `&self` methods share it. All of that happens on the polling thread, so the lock is a
//! `RefCell` and a list of wakers.

use super::loan::{Loan, Vouched};
use super::{Async, Task};
use crate::eff::evidence::{EffectSet, Env, Outcome};
use crate::eff::frame::{Handler, leave_unchanged};
use crate::effects::custom::{Holds, Lender, Release, ServedBy, Service};
use crate::set::One;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Ref, RefCell, RefMut};
use core::future::poll_fn;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use pin_project_lite::pin_project;

/// What the ordinary operations of an effect need of its handler.
#[derive(Clone, Copy)]
pub enum Needs {
    /// It has none.
    Nothing,
    /// They take `&self`.
    Shared,
    /// Some take `&mut self`.
    Exclusive,
}

/// An effect with async operations.
pub trait Ordinary {
    /// What its other operations need.
    const NEEDS: Needs;
}

/// A handler `H` whose methods perform `E`. The frame and each call in progress have a clone.
pub struct Server<H, E>(Rc<Inner<H, E>>);

struct Inner<H, E> {
    handler: RefCell<H>,
    waiting: Waiting,
    loan: Loan<E>,
    needs: Needs,
}

#[derive(Default)]
struct Waiting(RefCell<Vec<Waker>>);

impl Waiting {
    #[cold]
    fn add(&self, waker: &Waker) {
        let mut wakers = self.0.borrow_mut();
        if !wakers.last().is_some_and(|last| last.will_wake(waker)) {
            wakers.push(waker.clone());
        }
    }

    #[cold]
    fn wake_all(&self) {
        self.0.take().into_iter().for_each(Waker::wake);
    }
}

/// A borrow of the handler, which wakes the waiting branches when it ends.
pub struct Guard<'a, B>(B, &'a Waiting);

impl<B: Deref> Deref for Guard<'_, B> {
    type Target = B::Target;

    #[inline(always)]
    fn deref(&self) -> &B::Target {
        &self.0
    }
}

impl<B: DerefMut> DerefMut for Guard<'_, B> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut B::Target {
        &mut self.0
    }
}

impl<B> Drop for Guard<'_, B> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.1.0.borrow().is_empty() {
            self.1.wake_all();
        }
    }
}

impl<H, E> Clone for Server<H, E> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<H, E: EffectSet> Server<H, E> {
    /// Waits until nothing else uses the handler.
    #[inline(always)]
    pub fn lock(&self) -> impl Future<Output = Guard<'_, RefMut<'_, H>>> {
        self.acquire(|handler| handler.try_borrow_mut().ok())
    }

    /// Waits until no `&mut self` method is running.
    #[inline(always)]
    pub fn lock_shared(&self) -> impl Future<Output = Guard<'_, Ref<'_, H>>> {
        self.acquire(|handler| handler.try_borrow().ok())
    }

    #[inline(always)]
    fn acquire<'a, B>(&'a self, borrow: impl Fn(&'a RefCell<H>) -> Option<B>) -> impl Future<Output = Guard<'a, B>> {
        poll_fn(move |cx| match borrow(&self.0.handler) {
            Some(handler) => Poll::Ready(Guard(handler, &self.0.waiting)),
            None => {
                self.0.waiting.add(cx.waker());
                Poll::Pending
            }
        })
    }

    /// Runs one of the handler's methods, under the handlers outside its frame.
    #[inline(always)]
    pub fn drive<T: Task<Effects = E>>(&self, method: Async<T>) -> Driving<'_, T, E> {
        Driving { task: method.task, loan: &self.0.loan }
    }
}

pin_project! {
    /// A handler's method in progress.
    pub struct Driving<'a, T, E> {
        #[pin]
        task: T,
        loan: &'a Loan<E>,
    }
}

impl<E: EffectSet, T: Task<Effects = E>> Future for Driving<'_, T, E> {
    type Output = Outcome<T::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        this.loan.with(|env| this.task.poll_in(env, cx))
    }
}

/// An ordinary operation finds the handler free, because its computation waited for `ready`.
impl<H, E: EffectSet> Lender<H, E> for Server<H, E> {
    #[inline]
    fn exclusive<R>(&self, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.0.loan.with(|env| method(&mut self.0.handler.borrow_mut(), env))
    }

    #[inline]
    fn shared<R>(&self, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.0.loan.with(|env| method(&self.0.handler.borrow(), env))
    }
}

impl<H, E: EffectSet> Service for Server<H, E> {
    fn ready(&self, waker: &Waker) -> bool {
        let is_free = match self.0.needs {
            Needs::Nothing => return true,
            Needs::Shared => self.0.handler.try_borrow().is_ok(),
            Needs::Exclusive => self.0.handler.try_borrow_mut().is_ok(),
        };
        if !is_free {
            self.0.waiting.add(waker);
        }
        is_free && self.0.loan.with(|env| E::ready(env, waker))
    }
}

/// The frame around a handler `H` of `X` that performs `E`.
pub struct Hosted<X, H, E>(Server<H, E>, PhantomData<fn() -> X>);

impl<X: Ordinary, H, E> Holds<H> for Hosted<X, H, E> {
    fn hold(handler: H) -> Self {
        let inner =
            Inner { handler: RefCell::new(handler), waiting: Waiting::default(), loan: Loan::new(), needs: X::NEEDS };
        Self(Server(Rc::new(inner)), PhantomData)
    }
}

impl<X, H, E> Release<H> for Hosted<X, H, E> {
    fn release(self) -> H {
        Rc::into_inner(self.0.0).expect("the calls ended with their computation").handler.into_inner()
    }
}

impl<X: ServedBy<Server<H, E>>, H, E: EffectSet> Handler for Hosted<X, H, E> {
    type Handles = One<X>;
    type Needs = E;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        self.0.0.loan.lend(needs, || body(Env::one(X::erase(&self.0))))
    }
}

impl<F: Handler, H, Calls> Handler for Vouched<F, H, Calls> {
    type Handles = F::Handles;
    type Needs = F::Needs;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, F::Needs>, body: impl FnOnce(Env<'_, F::Handles>) -> Outcome<R>) -> Outcome<R> {
        self.0.serve(needs, body)
    }
}

impl<F: Release<H>, H, Calls> Release<H> for Vouched<F, H, Calls> {
    fn release(self) -> H {
        self.0.release()
    }
}

leave_unchanged! {
    [X, H, E] Hosted<X, H, E>;
    [F, H, Calls] Vouched<F, H, Calls>;
}
