//! Direct-style bodies: what `#[effectful]`, `#[handler]` and `eff!` have in common.
//!
//! A body is never parsed as Rust. Its tokens are scanned, and only its `.perform()` calls change, so
//! it also works inside other macros, and rustc reports mistakes in it as it would anywhere.

mod chain;
mod rewrite;
mod step;

use crate::names;
use crate::set::Entry;
use crate::tokens::{balanced, regroup};
use proc_macro2::{Group, TokenStream};
use quote::quote;
use rewrite::Rewriter;
use syn::{Attribute, Error, Result};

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
    /// The type that lists the function's effect variables, if it has any.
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
    fn is_outermost(&self) -> bool {
        self.exposed.is_empty() && self.concealed.is_empty()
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
    pub output: Option<TokenStream>,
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
            prologue: TokenStream::new(),
            attributes: Vec::new(),
        }
    }

    /// The expression that makes the computation.
    pub fn expand(&self) -> Result<TokenStream> {
        if self.is_async && !cfg!(feature = "async") {
            return Err(Error::new(self.block.span(), "an async effectful body needs the `async` feature of `graded`"));
        }
        let mut rewriter = Rewriter::new(self);
        let statements = rewriter.body();
        let hidden_step = rewriter.hidden_step_macro();
        // The empty statement keeps `unused_braces` away from the user's braces.
        let block = regroup(&self.block, quote!(; #hidden_step #statements));
        let label = rewriter.breaks.then(names::return_label).into_iter();
        let block = quote!(#(#label:)* #block);
        let private = names::private();
        let holes = self.holes(&rewriter);
        let (hole_type, bind_holes) = holes.unzip();
        let moves = self.capture();
        let prologue = &self.prologue;
        let start = quote!(#prologue #bind_holes);

        if cfg!(feature = "async") && self.is_async {
            return Ok(self.asynchronous(hole_type, &start, &block));
        }
        let run = if rewriter.may_return && rewriter.performs == 0 {
            self.returning_without_steps(&start, &block)
        } else if rewriter.may_return {
            self.returning(&start, &block)
        } else {
            let until_abort = self.until_abort(&block, &quote!(::core::result::Result::Ok));
            let abort = names::local("__abort");
            quote!(#start #until_abort #[allow(unreachable_code)] ::core::result::Result::Err(#abort))
        };
        let (env, permit, attributes) = (names::env(), names::permit(), &self.attributes);
        let computation = match &self.index {
            Index::Declared(index) => {
                quote!(#private::declare::<#index, _, _>(#permit, #(#attributes)* #moves |#env| { #run }))
            }
            Index::Inferred => {
                let types = names::local("__holes");
                quote!(#private::infer::<#hole_type, _, _, _>(#permit, #(#attributes)* #moves |#env, #types| { #run }))
            }
        };
        Ok(match &self.surroundings.explicit {
            Some(concealed) => quote!(#computation.disclose::<#concealed>()),
            None => computation,
        })
    }

    /// The `move` of each closure and `async` block around the body, if it has one.
    fn capture(&self) -> Option<TokenStream> {
        self.moves.then(|| quote!(move))
    }

    /// For an inferred index: the type of the tree of holes, and the statement that names its leaves.
    fn holes(&self, rewriter: &Rewriter<'_>) -> Option<(TokenStream, TokenStream)> {
        let Index::Inferred = self.index else { return None };
        let (private, count) = (names::private(), rewriter.performs);
        let tree = |leaves: Vec<TokenStream>| {
            balanced(&leaves, &|left, right| quote!((#left, #right))).unwrap_or_else(|| quote!(()))
        };
        let ty = tree(vec![quote!(#private::Hole<_>); count]);
        let pattern = tree((0..count).map(names::hole).map(|hole| quote!(#hole)).collect());
        let holes = names::local("__holes");
        // A step that is configured out would leave its hole open.
        let absent = rewriter.conditional.iter().map(|(step, condition)| {
            let hole = names::hole(*step);
            quote!(#[cfg(not(#condition))] let _: #private::Hole<#private::HNil> = #hole;)
        });
        Some((ty, quote!(let #pattern = #holes.into_inner(); #(#absent)*)))
    }

    /// Runs `block` and returns `wrap(its value)`. If it aborts, control goes on, with `__abort` bound.
    fn until_abort(&self, block: &TokenStream, wrap: &TokenStream) -> TokenStream {
        let (private, label) = (names::private(), names::abort_label(self.block.span_open()));
        let (value, abort) = (names::local("__value"), names::local("__abort"));
        let annotation = self.output.as_ref().map(|output| quote!(: #output));
        quote! {
            let #abort: #private::Abort = #label: {
                let #value #annotation = #block;
                #[allow(unreachable_code)]
                return #wrap(#value);
            };
        }
    }

    /// The statements of an `async` block that runs the body. The first `return` fixes the block's
    /// type, so that later ones coerce to it as they do in a function.
    fn inside_async(&self, start: &TokenStream, block: &TokenStream) -> TokenStream {
        let (private, value) = (names::private(), names::local("__value"));
        let fix_type = self.output.as_ref().map(|output| {
            quote!(if let ::core::option::Option::Some(#value) = #private::none::<#output>() { return #value; })
        });
        let until_abort = self.until_abort(block, &TokenStream::new());
        quote!(#fix_type #start #until_abort)
    }

    /// A body that may `return` but cannot abort, as most handlers' methods are. A closure builds
    /// faster than an `async` block.
    fn returning_without_steps(&self, start: &TokenStream, block: &TokenStream) -> TokenStream {
        let (private, moves) = (names::private(), self.capture());
        let output = self.output.iter();
        quote!(#private::finishes(#moves || #(-> #output)* { #start #block }))
    }

    /// The statements of an ordinary body that may `return`.
    fn returning(&self, start: &TokenStream, block: &TokenStream) -> TokenStream {
        let private = names::private();
        let (exit, abort) = (names::local("__exit"), names::local("__abort"));
        let inside = self.inside_async(start, block);
        let moves = self.capture();
        quote! {
            let #exit = &<#private::Exit as ::core::default::Default>::default();
            #private::once(async #moves { #inside #[allow(unreachable_code)] #exit.leave(#abort).await }, #exit)
        }
    }

    fn asynchronous(&self, holes: Option<TokenStream>, start: &TokenStream, block: &TokenStream) -> TokenStream {
        let (private, env) = (names::private(), names::env());
        let (value, hole_tree, moves) = (names::local("__value"), names::local("__holes"), self.capture());
        let fix_type = self.output.as_ref().map(|output| {
            quote!(if let ::core::option::Option::Some(#value) = #private::none::<#output>() { return #value; })
        });
        let annotation = self.output.as_ref().map(|output| quote!(: #output));
        let future = quote!(async #moves { #fix_type let #env = &{ #env }; #start let #value #annotation = #block; #[allow(unreachable_code)] #value });
        match &self.index {
            Index::Declared(list) => quote!(#private::declare_async::<#list, _, _>(#moves |#env| #future)),
            Index::Inferred => quote!(#private::infer_async::<#holes, _, _>(#moves |#env, #hole_tree| #future)),
        }
    }
}
