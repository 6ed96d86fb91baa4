//! Finds the binding of a variable, to learn whether the source shows its type.

use super::description::{Body, Index};
use crate::tokens::mentions;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Local, Pat, Token};

/// How much rustc knows of a variable's type where it is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Typing {
    /// It is written with a `_`.
    Open,
    /// It is not written.
    Inferred,
    /// It is written, or its value shows it, or the variable is `mut`, which no step needs.
    Shown,
}

/// The typing of the variable that the token `name` of `body` uses.
pub fn of(name: &Ident, body: &Body) -> Typing {
    // What a function does not bind is a parameter.
    let in_scope = if matches!(body.index, Index::Declared(_)) { Typing::Shown } else { Typing::Inferred };
    let mut search = Search { name, in_scope, pattern: Typing::Inferred, found: None };
    search.statements(body.block.stream());
    search.found.unwrap_or(Typing::Inferred)
}

struct Search<'a> {
    name: &'a Ident,
    in_scope: Typing,
    /// That of the pattern which the walk is in.
    pattern: Typing,
    found: Option<Typing>,
}

/// Where a token stands. A macro may have put it in several places.
fn place(token: &Ident) -> Option<(usize, usize)> {
    proc_macro::is_available().then(|| (token.span().unwrap().line(), token.span().unwrap().column()))
}

/// Whether it names its type, or is a call that no variable of an unknown type can pass through.
fn shows_type(value: &Expr) -> bool {
    let is_capital = |word: &Ident| word.to_string().starts_with(char::is_uppercase);
    match value {
        Expr::Call(call) => {
            mentions(call.func.to_token_stream(), &is_capital) || !mentions(call.args.to_token_stream(), &|_| true)
        }
        _ => matches!(value, Expr::Struct(_)),
    }
}

impl Search<'_> {
    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outside = self.in_scope;
        walk(self);
        self.in_scope = outside;
    }

    fn statements(&mut self, stream: TokenStream) {
        let mut statements = Block::parse_within.parse2(stream).unwrap_or_default();
        self.scoped(|inside| statements.iter_mut().for_each(|statement| inside.visit_stmt_mut(statement)));
    }

    fn bind(&mut self, pattern: &mut Pat, typing: Typing) {
        self.pattern = typing;
        self.visit_pat_mut(pattern);
        self.pattern = Typing::Inferred;
    }
}

impl VisitMut for Search<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Path(path)
                if path.path.get_ident().is_some_and(|used| used == self.name && place(used) == place(self.name)) =>
            {
                self.found = Some(self.found.map_or(self.in_scope, |found| found.min(self.in_scope)));
            }
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.visit_pat_mut(&mut test.pat);
            }
            Expr::ForLoop(each) => {
                self.visit_expr_mut(&mut each.expr);
                self.scoped(|inside| {
                    inside.visit_pat_mut(&mut each.pat);
                    inside.visit_block_mut(&mut each.body);
                });
            }
            Expr::If(choice) => {
                self.scoped(|inside| {
                    inside.visit_expr_mut(&mut choice.cond);
                    inside.visit_block_mut(&mut choice.then_branch);
                });
                choice.else_branch.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
            }
            Expr::Closure(_) | Expr::While(_) => self.scoped(|inside| visit_mut::visit_expr_mut(inside, expression)),
            _ => visit_mut::visit_expr_mut(self, expression),
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|inside| visit_mut::visit_block_mut(inside, block));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|inside| visit_mut::visit_arm_mut(inside, arm));
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        let is_made = local.init.as_ref().is_some_and(|init| shows_type(&init.expr));
        let typing = if is_made && matches!(local.pat, Pat::Ident(_)) { Typing::Shown } else { Typing::Inferred };
        self.bind(&mut local.pat, typing);
    }

    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        if binding.ident == *self.name {
            let is_mutable = binding.mutability.is_some() && self.pattern == Typing::Inferred;
            self.in_scope = if is_mutable { Typing::Shown } else { self.pattern };
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_pat_type_mut(&mut self, binding: &mut syn::PatType) {
        let is_open = mentions(binding.ty.to_token_stream(), &|word| word == "_");
        self.bind(&mut binding.pat, if is_open { Typing::Open } else { Typing::Shown });
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        match Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone()) {
            Ok(mut arguments) => arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument)),
            Err(_) => self.statements(call.tokens.clone()),
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}
