//! Divides a block at each `;`, and parses only the parts that need it.
//!
//! Users build macros without optimisation, and there `syn` takes several times as long as the scan of tokens.

use super::rewriter::Rewriter;
use crate::tokens::{is_punct, is_word, listed};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What some tokens have in them. Each kind may have what the earlier ones do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    /// Nothing that is rewritten.
    Inert,
    /// A `.perform()`, whose receiver is plain to see.
    Steps,
    /// Anything else.
    Syntax,
}

fn content(tokens: &[TokenTree]) -> Content {
    let (mut found, mut hides_receivers) = (Content::Inert, false);
    for (index, token) in tokens.iter().enumerate() {
        found = found.max(match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => Content::Syntax,
            TokenTree::Group(group) => {
                let inside = content(&listed(group.stream()));
                let is_block = group.delimiter() == Delimiter::Brace;
                hides_receivers |= is_block;
                if is_block && inside == Content::Steps { Content::Syntax } else { inside }
            }
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "perform" => Content::Steps,
                "async" | "await" | "return" => Content::Syntax,
                _ => Content::Inert,
            },
            TokenTree::Punct(mark) => match mark.as_char() {
                '!' if is_punct(tokens.get(index + 1), '=') => Content::Inert,
                '!' | '?' => Content::Syntax,
                mark => {
                    hides_receivers |= matches!(mark, '<' | '|' | '#' | '\'');
                    Content::Inert
                }
            },
            TokenTree::Literal(_) => Content::Inert,
        });
        if found == Content::Syntax || (found == Content::Steps && hides_receivers) {
            return Content::Syntax;
        }
    }
    found
}

impl Rewriter<'_> {
    /// The statements of a body, rewritten.
    pub(super) fn statements(&mut self, block: TokenStream) -> TokenStream {
        // These look at calls of other methods too.
        if self.surroundings.variables.is_some() || self.tracks_allocation() {
            return self.contents(block, Delimiter::Brace);
        }
        let tokens = listed(block);
        let parts = tokens.split_inclusive(|token| is_punct(Some(token), ';')).map(|part| match content(part) {
            Content::Inert => part.iter().cloned().collect(),
            // Any other statement may drop the value of its step.
            Content::Steps if is_word(part.first(), "let") => self.slice(part).into_iter().collect(),
            _ => self.contents(part.iter().cloned().collect(), Delimiter::Brace),
        });
        parts.collect::<Vec<TokenStream>>().into_iter().collect()
    }
}
