//! Keeps the precedence of expressions that `macro_rules!` has substituted.
//!
//! Such a fragment is a group with invisible delimiters. Once a procedural macro has rebuilt the tokens
//! around it, rustc ignores them, and `$sum * 2` would become `a + b * 2`.

use crate::names::generated_at;
use crate::tokens::{as_group, group, is_punct, is_word, listed, regroup, starts_with_pair};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Expr;

/// `stream`, with real parentheses around each fragment that needs them.
pub fn protect(stream: TokenStream) -> TokenStream {
    rewritten(stream.clone()).unwrap_or(stream)
}

/// As [`protect`], for one list of tokens and not the groups in it. It says whether anything changed.
pub fn protect_level(tokens: &mut [TokenTree]) -> bool {
    let mut changed = false;
    for index in 0..tokens.len() {
        if let Some(fragment) = as_group(tokens.get(index), Delimiter::None)
            && is_at_risk(fragment, &tokens[..index], &tokens[index + 1..])
        {
            tokens[index] = group(Delimiter::Parenthesis, fragment.stream(), generated_at(fragment.span())).into();
            changed = true;
        }
    }
    changed
}

/// `None` if nothing changes.
fn rewritten(stream: TokenStream) -> Option<TokenStream> {
    let mut tokens = listed(stream);
    let mut changed = protect_level(&mut tokens);
    for token in &mut tokens {
        if let TokenTree::Group(group) = token
            && let Some(inner) = rewritten(group.stream())
        {
            (*token, changed) = (regroup(group, inner), true);
        }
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

/// Whether a fragment with this expression could lose part of itself to a neighbour.
pub fn needs_parentheses(expression: &Expr) -> bool {
    use Expr::{Assign, Binary, Cast, Closure, Range, Reference, Struct, Unary};
    matches!(expression, Assign(_) | Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Struct(_) | Unary(_))
}
