//! Computations on rayon's threads. It needs the `parallel` feature.
//!
//! They may read variables and perform shared effects. The workers use the caller's variables and handlers in place,
//! so nothing is cloned for them. A panic in a worker reaches the caller.
//!
//! ```
//! use graded::parallel::par_map;
//! use graded::prelude::*;
//!
//! label!(Scale: u64);
//!
//! let scaled = par_map(1..5_u64, |n| inspect(Scale, move |scale| n * scale));
//! assert_eq!(scaled.with_state(Scale, 10).run(), (vec![10, 20, 30, 40], 10));
//! ```

mod share;

pub use share::{Parallel, Threadsafe};

use crate::computation::base::{Composed, Computation, Eff, finished};
use crate::computation::body::block;
use crate::index::combine::Combine;
use crate::set::Union;
use alloc::vec::Vec;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use share::FrozenEnv;

/// Runs both computations, perhaps on two threads, and pairs their outputs.
///
/// ```
/// # use graded::{parallel::*, prelude::*};
/// label!(Rate: u32);
/// assert_eq!(par(ask(Rate), asks(Rate, |rate| rate * 2)).provide(Rate, 3).run(), (3, 6));
/// ```
///
/// # Panics
///
/// If either computation does.
pub fn par<M, N>(first: M, second: N) -> Composed<(M, N), Union<M::Effects, N::Effects>, (M::Output, N::Output)>
where
    M: Computation<Effects: Threadsafe + Combine<N::Effects>, Output: Send> + Send,
    N: Computation<Effects: Threadsafe, Output: Send> + Send,
{
    Composed::new((first, second), |(first, second), env| {
        let (left, right) = <M::Effects as Combine<N::Effects>>::split(env);
        Ok(M::Effects::share(left, |left| {
            N::Effects::share(right, |right| {
                rayon::join(move || run_shared(first, left), move || run_shared(second, right))
            })
        }))
    })
}

/// Runs `f` for each item on rayon's threads. The outputs keep the items' order.
///
/// ```
/// # use graded::{parallel::*, prelude::*};
/// label!(Rate: u32);
/// assert_eq!(par_map(1..4_u32, |n| asks(Rate, move |rate| n * rate)).provide(Rate, 3).run(), [3, 6, 9]);
/// ```
///
/// # Panics
///
/// If the computation for any item does.
pub fn par_map<I, M, F>(items: I, f: F) -> impl Eff<M::Effects, Vec<M::Output>>
where
    I: IntoParallelIterator,
    M: Computation<Effects: Threadsafe, Output: Send>,
    F: Fn(I::Item) -> M + Sync,
{
    block(move |env| {
        Ok(M::Effects::share(env, |shared| items.into_par_iter().map(|item| run_shared(f(item), shared)).collect()))
    })
}

#[inline(always)]
fn run_shared<M: Computation<Effects: Threadsafe>>(computation: M, shared: FrozenEnv<'_, M::Effects>) -> M::Output {
    finished(M::Effects::view(shared, |env| computation.run_in(env)))
}
