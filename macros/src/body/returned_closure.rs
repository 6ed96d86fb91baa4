//! Gives a returned closure the signature that the function's `impl Fn(..)` would give it.
//!
//! That type is now inside another opaque one, where rustc does not look. A coercion to `dyn Fn(..)` supplies the
//! expectation instead, and a slot keeps the closure's own type.

use crate::names;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Stmt};

/// Applies [`expect`] to the value of a block.
pub fn expect_in_tail(statements: &mut [Stmt], function: &TokenStream) {
    if let Some(Stmt::Expr(tail, None)) = statements.last_mut() {
        expect(tail, function);
    }
}

/// Makes each closure that is the value of `expression` expect the type `function`.
pub fn expect(expression: &mut Expr, function: &TokenStream) {
    match expression {
        Expr::Closure(closure) => {
            let (private, slot) = (names::private(), names::local("__slot"));
            let expected = quote!({
                let mut #slot = ::core::option::Option::None;
                let _: &mut #function = #slot.insert(#closure);
                #private::stored(#slot)
            });
            *expression = syn::parse2(expected).unwrap_or_else(|_| expression.clone());
        }
        Expr::Block(inner) => expect_in_tail(&mut inner.block.stmts, function),
        Expr::Group(inner) => expect(&mut inner.expr, function),
        Expr::Paren(inner) => expect(&mut inner.expr, function),
        Expr::Match(choice) => choice.arms.iter_mut().for_each(|arm| expect(&mut arm.body, function)),
        Expr::If(choice) => {
            expect_in_tail(&mut choice.then_branch.stmts, function);
            choice.else_branch.iter_mut().for_each(|(_, otherwise)| expect(otherwise, function));
        }
        _ => {}
    }
}
