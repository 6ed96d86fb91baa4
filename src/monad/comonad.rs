//! The dual interface: comonads graded by coeffects (section 8 of the paper).

/// A family of values in context, whose indices say what the context holds.
pub trait GradedComonad {
    /// The index of an empty context.
    type Unit;
    /// A value of type `A` in a context with index `S`.
    type Of<S, A>;

    /// The value of a computation that needs no context.
    fn extract<A>(input: Self::Of<Self::Unit, A>) -> A;
}

/// The dual of bind: a context that has `S` and `T` serves a function that needs `T`, and leaves `S`.
pub trait Extend<S, T>: GradedComonad {
    /// The index that has both.
    type Sum;

    /// Applies `f`, which takes its own part of the context.
    fn extend<A, B>(input: Self::Of<Self::Sum, A>, f: impl FnOnce(Self::Of<T, A>) -> B) -> Self::Of<S, B>;
}

/// Merges the context of a declaration site with that of a call site.
pub trait Zip<S, T>: GradedComonad {
    /// The index of the merged context.
    type Merged;

    /// Pairs the values and merges the contexts.
    fn zip<A, B>(left: Self::Of<S, A>, right: Self::Of<T, B>) -> Self::Of<Self::Merged, (A, B)>;
}

/// The preorder on coeffects: a context with index `S` can serve as one with `T`.
pub trait Subcoeffect<S, T>: GradedComonad {
    /// Forgets part of the context.
    fn sub<A>(input: Self::Of<S, A>) -> Self::Of<T, A>;
}
