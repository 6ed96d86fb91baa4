//! Takes a stack of handlers apart, so that rustc need not go through them all to reach the work inside.
//!
//! **The problem.** Rustc proves a type `Send` by going into its fields, to a depth of 128. Each async call takes four
//! levels. If each handler took some too, a program with many handlers could spawn only a few nested calls.
//!
//! **The trick.** A stack says that it is `Send` if its flat form is: a pair of the work and a list of the frames.
//! To find the work, a frame must know whether the task in it is another frame, and that task may be an opaque type,
//! which tells nothing. So every type has the way `Undivided`, by a blanket impl, and a frame names as its kind a trait
//! object that says `Layered`. For a trait object, rustc believes the object's own type before any impl.
//!
//! Both answers are right, since `Undivided` only stops early, and no value has a type that depends on them. A step
//! names its task's [`Sent::Form`] as a parameter, but never holds one.
//!
//! **An example.** The flat form of `FramedTask<FramedTask<Work, Catch>, Owned>` is `(Work, (Catch, Owned))`.

use super::computation::Task;
use crate::index::effect::List;

/// A frame around a task.
pub trait Layer {
    /// That task.
    type Inner;
    /// A type that is `Send` exactly if the rest of the layer is.
    type Frame;
}

/// The `Task::Kind` of a [`Layer`].
pub type IsLayer = dyn Kind<Way = Layered>;

/// That of a task with nothing to take apart.
pub type IsPlain = dyn Kind<Way = Plain>;

/// The task of a body, or a box around a task.
pub trait HasBlock {
    /// Its `async` block or its contents, which is `Send` exactly if the task is.
    type Block;
}

/// The `Task::Kind` of one.
pub type IsBody = dyn Kind<Way = InBody>;

/// What an async function returns if it cannot be in a trait: the [`Task`] whose effects were listed as `L`.
pub trait TaskOf<L: List>: Sized + Task<Listed = L, Effects = L::Set> {}

/// A task, and a type that is `Send` exactly if it is.
///
/// An async function says this of its result, so that rustc goes from a step straight to the callee's block. Every
/// task has it, so an override need not say it.
pub trait Sent {
    /// The block of a body, or else the task.
    type Form;
}

impl<T: Task<Kind: Kind<Way = W>>, W: Shortcut<T>> Sent for T {
    type Form = W::Form;
}

/// The [`Sent::Form`] of `T`, whose way is `Self`.
pub trait Shortcut<T> {
    /// That form.
    type Form;
}

impl<T: HasBlock> Shortcut<T> for InBody {
    type Form = T::Block;
}

impl<T> Shortcut<T> for Undivided {
    type Form = T;
}

impl<T> Shortcut<T> for Plain {
    type Form = T;
}

impl<T> Shortcut<T> for Layered {
    type Form = T;
}

/// How to take apart a task of the kind `Self`.
pub trait Kind {
    /// [`Undivided`], [`Plain`], [`Layered`] or [`InBody`].
    type Way;
}

impl<K: ?Sized> Kind for K {
    type Way = Undivided;
}

/// Nothing is known of the task.
pub enum Undivided {}

/// It is one of this crate's other tasks. Their bounds may not be provable where a body has erased lifetimes.
pub enum Plain {}

/// It is a [`Layer`].
pub enum Layered {}

/// It is a body, and a step can go straight to its block.
pub enum InBody {}

/// Takes `T` apart in the way `Self`.
pub trait Flatten<T, Outer> {
    /// The work in `T`, and the frames of `T` in front of `Outer`.
    type Flat;
    /// What stands for `T` when nothing is around it.
    type Alone;
}

impl<T: Sent, Outer> Flatten<T, Outer> for Undivided {
    type Flat = (T::Form, Outer);
    type Alone = T::Form;
}

impl<T, Outer> Flatten<T, Outer> for Plain {
    type Flat = (T, Outer);
    type Alone = T;
}

impl<T: HasBlock, Outer> Flatten<T, Outer> for InBody {
    type Flat = (T::Block, Outer);
    type Alone = T::Block;
}

impl<T: Layer<Inner: Task<Kind: Kind<Way = W>>>, Outer, W: Flatten<T::Inner, (T::Frame, Outer)>> Flatten<T, Outer>
    for Layered
{
    type Flat = W::Flat;
    type Alone = W::Flat;
}
