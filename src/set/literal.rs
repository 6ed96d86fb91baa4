//! What `Effects![..]` expands to when it lists a few effects.
//!
//! Clippy's `type_complexity` scores a user's type after expansion. With these it scores as it was written.

use super::{One, Union};

/// A set of two.
pub type Set2<A, B> = Union<One<A>, One<B>>;
/// A set of three.
pub type Set3<A, B, C> = Union<One<A>, Set2<B, C>>;
/// A set of four.
pub type Set4<A, B, C, D> = Union<Set2<A, B>, Set2<C, D>>;
/// A set of five.
pub type Set5<A, B, C, D, E> = Union<Set2<A, B>, Set3<C, D, E>>;
/// A set of six.
pub type Set6<A, B, C, D, E, F> = Union<Set3<A, B, C>, Set3<D, E, F>>;
/// A set of seven.
pub type Set7<A, B, C, D, E, F, G> = Union<Set3<A, B, C>, Set4<D, E, F, G>>;
/// A set of eight.
pub type Set8<A, B, C, D, E, F, G, H> = Union<Set4<A, B, C, D>, Set4<E, F, G, H>>;
