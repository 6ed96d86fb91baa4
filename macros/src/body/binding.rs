//! Finds the binding of a variable, to learn whether it is a parameter, and whether the source shows its type.

use super::description::{Body, Index};
use crate::tokens::{is_punct, is_word, listed, mentions, starts_with_pair, with_stream};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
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
    let outside = if matches!(body.index, Index::Declared(_)) { Typing::Shown } else { Typing::Inferred };
    let mut found = None;
    each_use(body.block.stream(), name, &mut |used, binding| {
        if place(used) == place(name) {
            let typing = binding.unwrap_or(outside);
            found = Some(found.map_or(typing, |found: Typing| found.min(typing)));
        }
    });
    found.unwrap_or(Typing::Inferred)
}

/// Lets `visit` change each use of the variable `name` in `code`. It also gets the binding, if `code` has that.
///
/// In tokens that are not Rust, every such word counts as a use.
pub fn each_use(code: TokenStream, name: &Ident, visit: &mut dyn FnMut(&mut Ident, Option<Typing>)) -> TokenStream {
    Search { name, in_scope: None, pattern: Typing::Inferred, visit }.tokens(code)
}

struct Search<'a> {
    name: &'a Ident,
    in_scope: Option<Typing>,
    /// That of the pattern which the walk is in.
    pattern: Typing,
    visit: &'a mut dyn FnMut(&mut Ident, Option<Typing>),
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

    fn tokens(&mut self, stream: TokenStream) -> TokenStream {
        // The arrow of a do-block would be printed as two operators.
        let tokens = listed(stream.clone());
        let is_rust = !(0..tokens.len()).any(|index| starts_with_pair(&tokens[index..], '<', '-'));
        if is_rust && let Ok(mut list) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(stream.clone()) {
            list.iter_mut().for_each(|expression| self.visit_expr_mut(expression));
            return list.into_token_stream();
        }
        if is_rust && let Ok(mut statements) = Block::parse_within.parse2(stream) {
            self.scoped(|inside| statements.iter_mut().for_each(|statement| inside.visit_stmt_mut(statement)));
            return quote!(#(#statements)*);
        }
        let mut output = TokenStream::new();
        self.scoped(|inside| {
            for statement in tokens.split_inclusive(|token| is_punct(Some(token), ';')) {
                output.extend(inside.unparsed(statement));
            }
        });
        output
    }

    /// A statement that is not Rust. It may be a `let` or a bind in a do-block.
    fn unparsed(&mut self, tokens: &[TokenTree]) -> TokenStream {
        let starts_value = |&index: &usize| {
            starts_with_pair(&tokens[index..], '<', '-')
                || (is_word(tokens.first(), "let") && is_punct(tokens.get(index), '='))
        };
        let (pattern, value) = tokens.split_at((0..tokens.len()).find(starts_value).unwrap_or(0));
        let mut output: TokenStream = pattern.iter().cloned().collect();
        let binds = mentions(output.clone(), &|word| word == self.name);
        for mut token in value.iter().cloned() {
            match &mut token {
                TokenTree::Group(group) => *group = with_stream(group, self.tokens(group.stream())),
                TokenTree::Ident(word) if word == self.name => (self.visit)(word, self.in_scope),
                _ => {}
            }
            output.extend([token]);
        }
        self.in_scope = if binds { Some(Typing::Inferred) } else { self.in_scope };
        output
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
            Expr::Path(path) if path.qself.is_none() && path.path.is_ident(self.name) => {
                (self.visit)(&mut path.path.segments[0].ident, self.in_scope);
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
            self.in_scope = Some(if is_mutable { Typing::Shown } else { self.pattern });
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_pat_type_mut(&mut self, binding: &mut syn::PatType) {
        let is_open = mentions(binding.ty.to_token_stream(), &|word| word == "_");
        self.bind(&mut binding.pat, if is_open { Typing::Open } else { Typing::Shown });
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        if let (syn::Member::Named(name), Expr::Path(value)) = (&field.member, &field.expr)
            && !value.path.is_ident(name)
        {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let test = |input: ParseStream<'_>| {
            let (value, comma) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
            Ok((value, comma, Pat::parse_multi_with_leading_vert(input)?, input.parse::<TokenStream>()?))
        };
        match test.parse2(call.tokens.clone()).ok().filter(|_| call.path.is_ident("matches")) {
            Some((mut value, comma, mut pattern, guard)) => self.scoped(|inside| {
                inside.visit_expr_mut(&mut value);
                inside.visit_pat_mut(&mut pattern);
                let guard = inside.tokens(guard);
                call.tokens = quote!(#value #comma #pattern #guard);
            }),
            None => call.tokens = self.tokens(call.tokens.clone()),
        }
    }

    /// A nested item sees no variables, but the text of a local macro does.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        }
    }

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}
