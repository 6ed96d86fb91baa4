//! `eff!({ .. })`, `eff!(move { .. })` and `eff!(async [move] { .. })`

use crate::body::{Body, Index, Surroundings};
use crate::tokens::{as_group, is_word, listed};
use proc_macro2::{Delimiter, Group, TokenStream};
use syn::Result;

/// Expands `eff!`. An enclosing body has put what it inherits in front of its arguments.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let tokens = listed(input);
    let (surroundings, tokens) = Surroundings::split(&tokens)?;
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
