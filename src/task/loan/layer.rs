//! Lets rustc's proof of `Send` go past the frames around some work, where the compiler allows it.
//!
//! Rustc proves a type `Send` by going into its fields, to a depth of 128. Each async call takes three levels, and each
//! frame would take one. So a frame says that it is `Send` if its flat form is: the work, beside a list of the frames.
//! The flat form of `FramedTask<FramedTask<Work, Catch>, Owned>` is `(Work, (Catch, Owned))`.
//!
//! To find the work, a frame must know whether the task in it is another frame, and an opaque type tells nothing. So every
//! type has the way `Undivided` by a blanket impl, and a frame's kind is a trait object that says `Layered`. Both answers
//! are right, since `Undivided` only stops early. The next trait solver accepts no such question, and `src/build.rs` then
//! leaves this out. A spawned chain of calls then has one level less for each frame around it.

/// The `Task::Kind` of a frame.
#[cfg(not(believes_trait_objects))]
pub type IsLayer = ();

#[cfg(believes_trait_objects)]
pub use flat::{Flatten, IsLayer, Kind, Layer};

#[cfg(believes_trait_objects)]
mod flat {
    use crate::task::computation::Task;

    /// The `Task::Kind` of a frame.
    pub type IsLayer = dyn Kind<Way = Layered>;

    /// A frame around a task.
    pub trait Layer {
        /// That task.
        type Inner;
        /// A type that is `Send` exactly if the rest of the layer is.
        type Frame;
    }

    /// How to take apart a task of the kind `Self`.
    pub trait Kind {
        /// [`Undivided`] or [`Layered`].
        type Way;
    }

    impl<K: ?Sized> Kind for K {
        type Way = Undivided;
    }

    /// The task is not known to be a [`Layer`].
    pub enum Undivided {}

    /// The task is a [`Layer`].
    pub enum Layered {}

    /// Takes `T` apart in the way `Self`.
    pub trait Flatten<T, Outer> {
        /// The work in `T`, and the frames of `T` in front of `Outer`.
        type Flat;
    }

    impl<T, Outer> Flatten<T, Outer> for Undivided {
        type Flat = (T, Outer);
    }

    impl<T: Layer<Inner: Task<Kind: Kind<Way = W>>>, Outer, W: Flatten<T::Inner, (T::Frame, Outer)>> Flatten<T, Outer>
        for Layered
    {
        type Flat = W::Flat;
    }
}
