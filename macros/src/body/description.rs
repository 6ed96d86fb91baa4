//! What a body is, apart from its code.

use crate::set::{self, Entry};
use crate::tokens::{as_group, is_punct, listed};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Result, Type};

/// Where a body's index comes from.
pub enum Index {
    /// This list.
    Declared(TokenStream),
    /// The union of all that it performs.
    Inferred,
}

/// What a body inherits from its function and from the scopes around it.
#[derive(Clone, Default)]
pub struct Surroundings {
    /// The value whose type lists the function's effect variables, if it has any.
    pub variables: Option<TokenStream>,
    /// The function's concealed effects, if it makes them explicit.
    pub explicit: Option<TokenStream>,
    /// What the enclosing `expose!` scopes list.
    pub exposed: Vec<Entry>,
    /// What the enclosing `conceal!` scopes list.
    pub concealed: Vec<Entry>,
}

impl Surroundings {
    /// Whether no `expose!` or `conceal!` applies.
    pub fn is_outermost(&self) -> bool {
        self.exposed.is_empty() && self.concealed.is_empty()
    }

    /// What goes in front of the arguments of a nested `eff!`, if it has something to inherit.
    pub fn prefix(&self) -> Option<TokenStream> {
        let Self { variables, explicit, exposed, concealed } = self;
        (variables.is_some() || explicit.is_some() || !self.is_outermost())
            .then(|| quote!(@ [#variables] [#explicit] [#(#exposed),*] [#(#concealed),*]))
    }

    /// Takes a [`prefix`](Self::prefix) off `tokens`, if they have one.
    pub fn split(tokens: &[TokenTree]) -> Result<(Self, &[TokenTree])> {
        let part = |index: usize| as_group(tokens.get(index), Delimiter::Bracket).map(Group::stream);
        let (true, Some(variables), Some(explicit), Some(exposed), Some(concealed)) =
            (is_punct(tokens.first(), '@'), part(1), part(2), part(3), part(4))
        else {
            return Ok((Self::default(), tokens));
        };
        let [variables, explicit] =
            [variables, explicit].map(|part| (!listed(part.clone()).is_empty()).then_some(part));
        Ok((
            Self { variables, explicit, exposed: set::parse(exposed)?, concealed: set::parse(concealed)? },
            &tokens[5..],
        ))
    }
}

/// A body, and how to wrap it.
pub struct Body {
    pub block: Group,
    pub index: Index,
    pub surroundings: Surroundings,
    pub is_async: bool,
    /// Whether it captures by value.
    pub moves: bool,
    /// The type of its value, as a `let` could state it.
    pub output: Option<Type>,
    /// If its value is an `impl Fn` of some kind: that bound.
    pub returned_function: Option<TokenStream>,
    /// The effect that each `?` performs.
    pub raises: Option<Type>,
    /// The conversions for the effect variables of a declared index that may really be groups.
    pub groups: Vec<TokenStream>,
    /// Statements that run first.
    pub prologue: TokenStream,
    /// Attributes for the code that runs, such as `#[inline(never)]`.
    pub attributes: Vec<Attribute>,
}

impl Body {
    /// An ordinary body that captures by reference.
    pub fn new(block: Group, index: Index, surroundings: Surroundings) -> Self {
        Self {
            block,
            index,
            surroundings,
            is_async: false,
            moves: false,
            output: None,
            returned_function: None,
            raises: None,
            groups: Vec::new(),
            prologue: TokenStream::new(),
            attributes: Vec::new(),
        }
    }
}
