//! `eff!({ .. })`, `eff!(move { .. })` and `eff!(async [move] { .. })`, each with an optional `Raise<L>?,` in front

use crate::body::{Body, Index, Surroundings};
use crate::tokens::{as_group, group, is_punct, is_word, listed};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::{Error, Result, Type};

/// Expands `eff!`. An enclosing body has put what it inherits in front of its arguments.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let tokens = listed(input);
    let (surroundings, tokens) = Surroundings::split(&tokens)?;
    let (raises, tokens) = mark(tokens)?;
    let is_async = is_word(tokens.first(), "async");
    let moves = is_word(tokens.get(usize::from(is_async)), "move");
    let keywords = usize::from(is_async) + usize::from(moves);
    let body = match as_group(tokens.get(keywords), Delimiter::Brace) {
        Some(block) if tokens.len() == keywords + 1 => {
            Body { is_async, moves, ..Body::new(block.clone(), Index::Inferred, surroundings) }
        }
        _ => {
            // Coverage counts a block only if it seems to be the user's.
            let written = tokens.last().map_or_else(Span::call_site, |last| Span::call_site().resolved_at(last.span()));
            Body::new(group(Delimiter::Brace, tokens.iter().cloned().collect(), written), Index::Inferred, surroundings)
        }
    };
    Body { raises, ..body }.expand()
}

/// Takes `Effect?,` off the front of `tokens`, if they have it. No statement starts with a type and a comma.
fn mark(tokens: &[TokenTree]) -> Result<(Option<Type>, &[TokenTree])> {
    let effect = |comma: usize| {
        let is_marked = is_punct(tokens.get(comma.checked_sub(1)?), '?');
        let effect = syn::parse2::<Type>(tokens[..comma - usize::from(is_marked)].iter().cloned().collect()).ok()?;
        Some((effect, is_marked, comma))
    };
    match (0..tokens.len()).filter(|&index| is_punct(tokens.get(index), ',')).find_map(effect) {
        Some((effect, true, comma)) => Ok((Some(effect), &tokens[comma + 1..])),
        Some((effect, false, _)) => Err(Error::new_spanned(
            effect,
            "a block's effects are inferred: name only the one that `?` raises, as in `eff!(Raise<Failure>?, { .. })`",
        )),
        None => Ok((None, tokens)),
    }
}
