//! `eff! { .. }`, `eff!(move { .. })` and `eff!(async [move] { .. })`

use crate::body::{Body, Index, Surroundings};
use crate::tokens::{as_group, is_punct, is_word, listed};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Result;

/// Expands `eff!`. An enclosing body that has expanded it already passes the result after an `@`.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let tokens = listed(input);
    if is_punct(tokens.first(), '@') {
        return Ok(tokens.into_iter().skip(1).collect());
    }
    expand_within(&tokens, Surroundings::default())
}

/// Expands an `eff!` that inherits effect variables or scopes from the body around it.
pub fn expand_within(tokens: &[TokenTree], surroundings: Surroundings) -> Result<TokenStream> {
    let is_async = is_word(tokens.first(), "async");
    let moves = is_word(tokens.get(usize::from(is_async)), "move");
    let keywords = usize::from(is_async) + usize::from(moves);
    let body = match as_group(tokens.get(keywords), Delimiter::Brace) {
        Some(block) if tokens.len() == keywords + 1 => {
            Body { is_async, moves, ..Body::new(block.clone(), Index::Inferred, surroundings) }
        }
        _ => Body::new(Group::new(Delimiter::Brace, tokens.iter().cloned().collect()), Index::Inferred, surroundings),
    };
    body.expand()
}
