//! What the type of handled async work says about the futures of its handler's methods.
//!
//! The work is `Send` only if those futures are. Their types have no names, so an opaque type stands for them. That
//! type captures the work's, and if the result named the work as well, it would double with each handler. So the result
//! names the work only through [`Calls::Work`].
//!
//! Most effects promise that the futures are `Send`, or have none. Their handlers need no opaque type, which is faster
//! to check, and spares rustc a proof that it cannot make where a body has erased a handler's `'static`.

use core::marker::PhantomData;

/// A type that is `Send` exactly if the futures of a handler's methods are, and that names the work under that handler.
pub trait Calls {
    /// The work.
    type Work;
}

/// The work `T`, under a handler whose futures are `Send` exactly if `C` is.
pub struct Called<T, C = ()>(PhantomData<fn() -> T>, PhantomData<C>);

impl<T, C> Calls for Called<T, C> {
    type Work = T;
}

/// [`AlwaysSend`] or [`MaybeSend`].
pub trait Futures {
    /// What stands for the futures around the work `T`, if the opaque type is `C`.
    type Around<T, C: Calls<Work = T>>: Calls<Work = T>;
    /// What is known of these futures and `Other` together.
    type And<Other: Futures>: Futures;
}

/// The effect has no async operations, or says that their futures are `Send`.
pub enum AlwaysSend {}

impl Futures for AlwaysSend {
    type Around<T, C: Calls<Work = T>> = Called<T>;
    type And<Other: Futures> = Other;
}

/// It depends on the handler. This type is not `Send`.
pub struct MaybeSend(PhantomData<*const ()>);

impl Futures for MaybeSend {
    type Around<T, C: Calls<Work = T>> = C;
    type And<Other: Futures> = Self;
}

/// Marks the frame around a handler `H` that has async methods, whose futures are as `F` says.
///
/// The frame is then `Send` only if those futures always are. And since this has a destructor, the borrow checker keeps
/// all that the handler borrows alive for the calls that are dropped with the frame.
#[cfg(feature = "async")]
pub struct Hosting<H, F>(PhantomData<fn() -> H>, PhantomData<F>);

#[cfg(feature = "async")]
impl<H, F> Drop for Hosting<H, F> {
    fn drop(&mut self) {}
}
