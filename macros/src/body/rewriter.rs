//! The state of one body's rewriting.

use super::description::{Body, Index, Surroundings};
use crate::names::{self, Calls};
use crate::tokens::mentions;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// The kind of code that the walk is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// The body itself.
    Body,
    /// A closure, where an abort has to unwind. In an ordinary body, an `async` block counts as one.
    Closure,
    /// An `async` block or closure in an async body.
    Future,
}

/// How an async body waits for a step. The library has a type of the same name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waits {
    /// The nearest body or block polls nothing else meanwhile.
    Directly,
    /// The step is in an `async` block or closure.
    InBlock,
    /// Another macro may have put the step in one.
    Unseen,
}

impl ToTokens for Waits {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let private = names::private();
        tokens.extend(match self {
            Self::Directly => quote!(#private::Waits::Directly),
            Self::InBlock => quote!(#private::Waits::InBlock),
            Self::Unseen => quote!(#private::Waits::Unseen),
        });
    }
}

/// Where the walk is.
#[derive(Clone, Copy)]
pub struct Position {
    pub region: Region,
    pub waits: Waits,
    /// Whether this is in an `async` block or closure that the user wrote.
    pub is_in_block: bool,
    /// Whether an `async` block here is sure to become a future, even if it has no step.
    pub has_futures: bool,
    /// Whether a `?` here is one of the body's.
    pub owns_questions: bool,
    /// Whether this is in the arguments or the definition of a macro, which may move it.
    pub is_in_macro: bool,
    /// Whether that macro may read it as something other than Rust, so that nothing can be added.
    pub is_verbatim: bool,
}

impl Position {
    /// The position in the arguments of a macro that is called here.
    pub fn in_macro(self) -> Self {
        Self { is_in_macro: true, waits: if self.is_in_block { Waits::InBlock } else { Waits::Unseen }, ..self }
    }
}

/// What the walk has found and written so far.
pub struct Rewriter<'b> {
    pub body: &'b Body,
    /// The body's surroundings, and the scopes that the walk is inside.
    pub surroundings: Surroundings,
    pub position: Position,
    pub calls: Calls,
    pub steps: usize,
    /// The steps that are under a `#[cfg]`, with its condition.
    pub conditional: Vec<(usize, TokenStream)>,
    /// How many macro calls have been seen. Each may hide a step.
    pub macros: usize,
    /// Whether a macro is called in the body itself, where it may also hide a `return`.
    pub may_return: bool,
    /// Whether a `return` or a `?` has become a `break` to the label on the body's block.
    pub breaks: bool,
    /// Whether a closure has a step, or may hide one.
    pub may_unwind: bool,
    /// Whether that was known from the start, so that the body's own steps look for an abort that was intercepted.
    pub lands: bool,
    /// How many changes have been made.
    pub edits: usize,
    /// Whether a `#[cfg]` may leave one of the body's holes open.
    pub has_conditional_holes: bool,
}

impl<'b> Rewriter<'b> {
    pub fn new(body: &'b Body) -> Self {
        Self {
            body,
            surroundings: body.surroundings.clone(),
            position: Position {
                region: Region::Body,
                waits: Waits::Directly,
                is_in_block: false,
                has_futures: true,
                owns_questions: true,
                is_in_macro: false,
                is_verbatim: false,
            },
            calls: Calls::new(),
            steps: 0,
            conditional: Vec::new(),
            macros: 0,
            may_return: false,
            breaks: false,
            may_unwind: false,
            lands: false,
            edits: 0,
            has_conditional_holes: matches!(body.index, Index::Inferred)
                && mentions(body.block.stream(), &|word| word == "cfg"),
        }
    }

    /// Runs `walk` at another position.
    pub fn at<R>(&mut self, position: Position, walk: impl FnOnce(&mut Self) -> R) -> R {
        let outside = std::mem::replace(&mut self.position, position);
        let result = walk(self);
        self.position = outside;
        result
    }

    /// The position inside a closure or an `async` block whose first token should read `spelling`.
    ///
    /// If the source has something else there, another attribute has put this around the body, whose `?` it keeps.
    pub fn inside(&self, is_async: bool, (first, spelling): (Span, &str)) -> Position {
        let is_wrapper = || first.source_text().is_some_and(|text| !text.starts_with(spelling));
        let region = if is_async && self.body.is_async { Region::Future } else { Region::Closure };
        // If the steps are generated too, then so is the whole body, and that says nothing.
        let has_written_step = || {
            let is_written =
                |word: &Ident| word == "perform" && word.span().source_text().is_some_and(|text| text == "perform");
            mentions(self.body.block.stream(), &is_written)
        };
        let is_in_block =
            self.position.is_in_block || !(region == Region::Future && is_wrapper() && has_written_step());
        Position {
            region,
            waits: if is_in_block { Waits::InBlock } else { Waits::Unseen },
            is_in_block,
            owns_questions: self.position.owns_questions && self.body.raises.is_some() && is_wrapper(),
            ..self.position
        }
    }

    /// Notes that the steps from `first` on exist only under `condition`.
    pub fn note_condition(&mut self, first: usize, condition: &TokenStream) {
        self.conditional.extend((first..self.steps).map(|step| (step, condition.clone())));
    }
}
