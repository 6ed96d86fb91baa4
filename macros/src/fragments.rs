//! Keeps the precedence of expressions that `macro_rules!` has substituted.
//!
//! Such a fragment is a group with invisible delimiters. Once a procedural macro has rebuilt the tokens
//! around it, rustc ignores them, and `$sum * 2` would become `a + b * 2`.

use crate::tokens::{as_group, is_punct, is_word, regroup, starts_with_pair};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Expr;

/// `stream`, with real parentheses around each fragment that needs them.
pub fn protect(stream: TokenStream) -> TokenStream {
    rewritten(stream.clone()).unwrap_or(stream)
}

/// `None` if nothing changes.
fn rewritten(stream: TokenStream) -> Option<TokenStream> {
    let mut tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut changed = false;
    for index in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[index] else { continue };
        let inner = rewritten(group.stream());
        tokens[index] =
            if group.delimiter() == Delimiter::None && is_at_risk(group, &tokens[..index], &tokens[index + 1..]) {
                let mut wrapped = Group::new(Delimiter::Parenthesis, inner.unwrap_or_else(|| group.stream()));
                wrapped.set_span(crate::names::generated_at(group.span()));
                wrapped.into()
            } else if let Some(inner) = inner {
                regroup(group, inner)
            } else {
                continue;
            };
        changed = true;
    }
    changed.then(|| tokens.into_iter().collect())
}

/// Whether a neighbour could take part of `fragment`. A type or a pattern that reads as an expression
/// is as valid in parentheses as without.
fn is_at_risk(fragment: &Group, before: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_operator = |token: Option<&TokenTree>| "+-*/%^!&|<>".chars().any(|mark| is_punct(token, mark));
    let is_pair = |tokens: &[TokenTree], first, second| starts_with_pair(tokens, first, second);
    let last_two = &before[before.len().saturating_sub(2)..];
    let compares = |tokens: &[TokenTree]| "=!<>".chars().any(|first| is_pair(tokens, first, '='));
    let operator_before = (is_operator(before.last()) && !is_pair(last_two, '=', '>'))
        || compares(last_two)
        || is_word(before.last(), "mut");
    let operator_after = is_operator(after.first()) || compares(after) || is_word(after.first(), "as");
    let postfix_after = (is_punct(after.first(), '.') && !is_pair(after, '.', '.'))
        || is_punct(after.first(), '?')
        || [Delimiter::Parenthesis, Delimiter::Bracket]
            .iter()
            .any(|&delimiter| as_group(after.first(), delimiter).is_some());
    match syn::parse2(fragment.stream()) {
        Ok(Expr::Assign(_) | Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Range(_)) => {
            operator_before || operator_after || postfix_after
        }
        Ok(Expr::Reference(_) | Expr::Unary(_)) => postfix_after,
        _ => false,
    }
}
