//! Where a search sends its answers.

use crate::index::abort::Outcome;

/// The continuation of a search. It is called once for each answer.
pub trait Sink<A> {
    /// Runs the rest of the search on `answer`.
    fn accept(&mut self, answer: A) -> Outcome<()>;

    /// The sink behind a pointer, so that a recursive search has one type at every depth.
    fn erase(&mut self) -> Erased<'_, A>;
}

impl<A, F: FnMut(A) -> Outcome<()>> Sink<A> for F {
    #[inline(always)]
    fn accept(&mut self, answer: A) -> Outcome<()> {
        self(answer)
    }

    #[inline(always)]
    fn erase(&mut self) -> Erased<'_, A> {
        Erased(self)
    }
}

/// A sink behind a pointer. Erasing it again adds no layer, so a tail call costs later answers nothing.
pub struct Erased<'a, A>(&'a mut dyn FnMut(A) -> Outcome<()>);

impl<A> Sink<A> for Erased<'_, A> {
    #[inline(always)]
    fn accept(&mut self, answer: A) -> Outcome<()> {
        (self.0)(answer)
    }

    #[inline(always)]
    fn erase(&mut self) -> Erased<'_, A> {
        Erased(self.0)
    }
}

/// Returns `f`. Only as an argument can a closure take an attribute.
#[inline(always)]
pub fn from_fn<A, F: FnMut(A) -> Outcome<()>>(f: F) -> F {
    f
}
