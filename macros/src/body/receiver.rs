//! A `.perform()` in a closure, which may be the user's own method.
//!
//! The library has two ways to ask rustc. One moves the receiver, as any step does. The other leaves it in place, for
//! a method that only borrows it, but needs its type to be known already, which a step does not.

use super::binding::{self, Typing};
use super::rewriter::{Region, Rewriter};
use crate::names;
use crate::tokens::group;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::{Expr, ExprGroup, ExprIndex, ExprParen, ExprUnary, Member, UnOp};

impl Rewriter<'_> {
    /// The computation for `receiver.perform()`.
    pub(super) fn computation(&self, receiver: Vec<TokenTree>, at: Span) -> Vec<TokenTree> {
        if self.position.region != Region::Closure {
            return receiver;
        }
        let ends = names::ends(&receiver);
        let (span, receiver) = (Span::mixed_site(), receiver.into_iter().collect::<TokenStream>());
        let (private, method) = (names::private_at(span), Ident::new("perform", at));
        let (value, kind) = (names::local("__value"), names::local("__kind"));
        let place = syn::parse2(receiver.clone()).ok().and_then(|receiver| self.is_typed_place(&receiver, false));
        let computation = if place == Some(true) {
            quote_spanned! {span=>
                match { use #private::PerformInPlace as _; #receiver.#method() } {
                    #value => #private::probe(&#value).result().after(#value),
                }
            }
        } else {
            let (receiver, moved) =
                (group(Delimiter::Parenthesis, receiver, span), quote_spanned!(span=> #kind.before(#value)));
            // Without `mut`, a method that would change a mere copy of the place does not compile.
            let call = match place {
                Some(_) => quote_spanned!(span=> match #moved { #value => #value.#method() }),
                None => quote_spanned!(span=> #moved.#method()),
            };
            quote_spanned! {span=>
                match #receiver { #value => match #private::probe(&#value).receiver() { #kind => #kind.after(#call) } }
            }
        };
        // As a call, it gets its errors where the receiver is.
        self.calls.call_at(ends, "identity", &[], computation)
    }

    /// If `receiver` is a variable or a part of one: whether rustc knows its type by now.
    fn is_typed_place(&self, receiver: &Expr, has_named_field: bool) -> Option<bool> {
        match receiver {
            Expr::Field(field) => {
                self.is_typed_place(&field.base, has_named_field || matches!(field.member, Member::Named(_)))
            }
            Expr::Unary(ExprUnary { op: UnOp::Deref(_), expr, .. })
            | Expr::Index(ExprIndex { expr, .. })
            | Expr::Group(ExprGroup { expr, .. })
            | Expr::Paren(ExprParen { expr, .. }) => self.is_typed_place(expr, has_named_field),
            Expr::Path(path) => Some(match path.path.get_ident().filter(|name| *name != "self") {
                Some(name) => {
                    binding::of(name, self.body) >= if has_named_field { Typing::Inferred } else { Typing::Shown }
                }
                None => true,
            }),
            _ => None,
        }
    }
}
