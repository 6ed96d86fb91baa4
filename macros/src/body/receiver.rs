//! A `.perform()` in a closure, which may be the user's own method.
//!
//! The library has two ways to ask rustc. One moves the receiver, as any step does. The other leaves it in place, for
//! a method that only borrows it, but needs its type to be known already, which a step does not.

use super::description::Index;
use super::rewriter::{Region, Rewriter};
use crate::names;
use crate::tokens::group;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::parse::Parser;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Local, Pat, UnOp};

impl Rewriter<'_> {
    /// The computation for `receiver.perform()`.
    pub(super) fn computation(&self, receiver: Vec<TokenTree>, at: Span) -> Vec<TokenTree> {
        if self.position.region != Region::Closure {
            return receiver;
        }
        let ends = names::ends(&receiver);
        let (span, receiver) = (names::generated_at(at), receiver.into_iter().collect::<TokenStream>());
        let (private, method) = (names::private_at(span), Ident::new("perform", at));
        let (value, kind) = (names::local("__value"), names::local("__kind"));
        let computation = if syn::parse2(receiver.clone()).is_ok_and(|receiver| self.is_typed_place(&receiver)) {
            quote_spanned! {span=>
                match { use #private::PerformInPlace as _; #receiver.#method() } {
                    #value => #private::probe(&#value).result().after(#value),
                }
            }
        } else {
            let receiver = group(Delimiter::Parenthesis, receiver, span);
            quote_spanned! {span=>
                match #receiver {
                    #value => match #private::probe(&#value).receiver() {
                        #kind => #kind.after(#kind.before(#value).#method()),
                    },
                }
            }
        };
        // As a call, it gets its errors where the receiver is.
        self.calls.call_at(ends, "identity", &[], computation)
    }

    fn is_typed_place(&self, receiver: &Expr) -> bool {
        match receiver {
            Expr::Field(_) | Expr::Index(_) => true,
            Expr::Unary(operation) => matches!(operation.op, UnOp::Deref(_)),
            Expr::Group(inner) => self.is_typed_place(&inner.expr),
            Expr::Paren(inner) => self.is_typed_place(&inner.expr),
            Expr::Path(path) => path.path.get_ident().is_none_or(|name| name == "self" || self.is_typed_variable(name)),
            _ => false,
        }
    }

    /// Whether it is a parameter of the function, or each binding with its name says or shows its type.
    fn is_typed_variable(&self, name: &Ident) -> bool {
        let Ok(mut statements) = Block::parse_within.parse2(self.body.block.stream()) else { return false };
        let mut bindings = Bindings { name, is_typed: false, all_typed: None };
        statements.iter_mut().for_each(|statement| bindings.visit_stmt_mut(statement));
        !self.position.is_in_macro && bindings.all_typed.unwrap_or(matches!(self.body.index, Index::Declared(_)))
    }
}

struct Bindings<'a> {
    name: &'a Ident,
    /// Whether the pattern that the walk is in has a type.
    is_typed: bool,
    all_typed: Option<bool>,
}

impl Bindings<'_> {
    fn typed(&mut self, pattern: &mut Pat) {
        self.is_typed = true;
        self.visit_pat_mut(pattern);
        self.is_typed = false;
    }
}

impl VisitMut for Bindings<'_> {
    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        if binding.ident == *self.name {
            self.all_typed = Some(self.is_typed && self.all_typed.unwrap_or(true));
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_pat_type_mut(&mut self, binding: &mut syn::PatType) {
        match *binding.ty {
            syn::Type::Infer(_) => self.visit_pat_mut(&mut binding.pat),
            _ => self.typed(&mut binding.pat),
        }
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        match (&mut local.pat, &mut local.init) {
            (pattern @ Pat::Ident(_), Some(init)) if matches!(*init.expr, Expr::Call(_) | Expr::Struct(_)) => {
                self.typed(pattern);
                self.visit_local_init_mut(init);
            }
            _ => visit_mut::visit_local_mut(self, local),
        }
    }
}
