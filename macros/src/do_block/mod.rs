//! `do_! { x <- m; n; let y = ..; last }`

mod parse;

use crate::body::discarded;
use crate::root::GRADED;
use crate::tokens::{listed, mentions};
use crate::{fragments, names};
use parse::{Action, Arm, Block, Statement};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Result, Stmt};

/// Expands the block to calls of `bind` and `branch`.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    Ok(block(&syn::parse2(fragments::protect(input))?, Use::Value))
}

/// What becomes of a step's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Discarded,
}

fn bind(first: &TokenStream, parameter: &TokenStream, rest: &TokenStream, at: Span) -> TokenStream {
    let closure = quote_spanned!(names::generated_at(at)=> move |#parameter| #rest);
    let graded = GRADED.at(at);
    quote_spanned!(at=> #graded::monad::bind(#first, #closure))
}

fn unit() -> TokenStream {
    quote!(#GRADED::pure(()))
}

fn block(block: &Block, usage: Use) -> TokenStream {
    let last = match (&block.last, usage) {
        (None, _) => unit(),
        (Some(last), Use::Value) => step(last, Use::Value),
        (Some(last), Use::Discarded) => bind(&step(last, Use::Discarded), &quote!(_), &unit(), last.span()),
    };
    block.statements.iter().rev().fold(last, |rest, statement| match statement {
        Statement::Plain(plain) => {
            let plain = watched(plain, &rest);
            quote!({ #plain #rest })
        }
        // A loop cannot hold steps, so a computation that it drops would be lost without a word.
        Statement::Loop(plain) => {
            let plain = discarded::watch_all(plain.clone());
            quote!({ #[deny(unused_must_use)] #plain; #rest })
        }
        Statement::Bind(parameter, first) => bind(&step(first, Use::Value), parameter, &rest, first.span()),
        Statement::Then(first) => bind(&step(first, Use::Discarded), &quote!(_), &rest, first.span()),
    })
}

/// A plain statement, with a warning if it throws a step away.
fn watched(plain: &TokenStream, rest: &TokenStream) -> TokenStream {
    let may_discard = mentions(plain.clone(), &|word| word.to_string().starts_with('_'));
    let parsed = may_discard.then(|| syn::parse2::<Stmt>(plain.clone()).ok()).flatten();
    let watch = |mut statement| discarded::watch(&mut statement, &quote!(#plain #rest)).then(|| quote!(#statement));
    parsed.and_then(watch).unwrap_or_else(|| plain.clone())
}

fn step(step: &Action, usage: Use) -> TokenStream {
    match step {
        Action::Expression(expression) if usage == Use::Discarded => {
            names::Calls::new().call("statement", &[], &[], listed(expression.clone())).into_iter().collect()
        }
        Action::Expression(expression) => expression.clone(),
        Action::Block(inner) => block(inner, usage),
        Action::Each { pattern, items, body, span } => {
            let (graded, body) = (GRADED.at(*span), block(body, Use::Discarded));
            let round = quote_spanned!(names::generated_at(*span)=> move |#pattern| #body);
            quote_spanned!(*span=> #graded::__private::for_loop(#items, #round))
        }
        Action::Branches { head, arms, span } => branches(head.as_ref(), arms, usage, *span),
    }
}

/// An `if` (no `head`) or a `match`. Each arm's computation is a leaf of a balanced tree of `Either`.
fn branches(head: Option<&TokenStream>, arms: &[Arm], usage: Use, span: Span) -> TokenStream {
    let leaves = arms.iter().filter(|arm| arm.body.diverges().is_none()).count();
    let mut leaf = 0;
    let arms = arms.iter().map(|Arm { head, body }| {
        let value = body.diverges().unwrap_or_else(|| {
            leaf += 1;
            let mut computation = block(body, usage);
            if usage == Use::Value && leaves > 1 {
                computation = fitted(&computation);
            }
            inject(computation, leaf - 1, leaves)
        });
        quote!(#head { #value })
    });
    let chosen = match head {
        Some(head) => quote_spanned!(names::generated_at(span)=> #head { #(#arms)* }),
        None => quote!(#(#arms)*),
    };
    collapse(&chosen, leaves, span)
}

/// `computation`, or if its value is `!`, the same with the value of the other arms.
///
/// A block that ends in a statement has the type `()`, unless that statement has the type `!`. A method lookup then
/// tells the two apart. Converting every arm would take each out of tail position, and make a recursive search
/// quadratic.
fn fitted(computation: &TokenStream) -> TokenStream {
    let (private, arm) = (names::private(), names::local("__arm"));
    quote! {
        match #computation {
            #arm => #private::arm(|| if true { _ = #private::value_of(&#arm); } else { #private::unreached() })
                .fit(#arm, || ::core::unreachable!()),
        }
    }
}

/// Wraps `value` as leaf `index` of a tree with `count` leaves.
fn inject(value: TokenStream, index: usize, count: usize) -> TokenStream {
    if count <= 1 {
        return value;
    }
    let half = count / 2;
    let (side, inner) = if index < half {
        (quote!(Left), inject(value, index, half))
    } else {
        (quote!(Right), inject(value, index - half, count - half))
    };
    quote!(#GRADED::monad::Either::#side(#inner))
}

/// Joins a tree with `count` leaves into one computation.
fn collapse(tree: &TokenStream, count: usize, span: Span) -> TokenStream {
    if count <= 1 {
        return tree.clone();
    }
    let value = names::local("__branch");
    let (left, right) =
        (collapse(&quote!(#value), count / 2, span), collapse(&quote!(#value), count - count / 2, span));
    let either = quote!(#GRADED::monad::Either);
    let chosen = match count {
        2 => tree.clone(),
        _ => {
            quote!(match #tree { #either::Left(#value) => #either::Left(#left), #either::Right(#value) => #either::Right(#right) })
        }
    };
    let graded = GRADED.at(span);
    quote_spanned!(span=> #graded::monad::branch(#chosen))
}
