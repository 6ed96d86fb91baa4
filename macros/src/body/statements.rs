//! Divides a block at each `;`, and parses only the parts that need it.
//!
//! Users build macros without optimisation, and there `syn` takes several times as long as the scan of tokens.

use super::rewriter::{Position, Rewriter};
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
    // The scan may miss where a receiver starts after a block or a `<`, and what a closure or an item encloses.
    let (mut found, mut has_receiver, mut hides_receivers, mut encloses) = (Content::Inert, false, false, false);
    let mut statement = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => return Content::Syntax,
            TokenTree::Group(group) => {
                hides_receivers |= group.delimiter() == Delimiter::Brace;
                found = found.max(content(&listed(group.stream())));
            }
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "async" | "await" | "return" => return Content::Syntax,
                // As a statement, it drops its value.
                "perform" if is_punct(tokens.get(index + 2), ';') && !is_word(tokens.get(statement), "let") => {
                    return Content::Syntax;
                }
                "perform" => (found, has_receiver) = (Content::Steps, true),
                name if name.starts_with('_')
                    && is_punct(tokens.get(index + 1), '=')
                    && !is_punct(tokens.get(index + 2), '>') =>
                {
                    return Content::Syntax;
                }
                "const" | "fn" | "static" => encloses = true,
                _ => {}
            },
            TokenTree::Punct(mark) => match mark.as_char() {
                '!' if is_punct(tokens.get(index + 1), '=') => {}
                '!' | '?' => return Content::Syntax,
                '<' => hides_receivers = true,
                '|' | '#' => encloses = true,
                ';' => statement = index + 1,
                _ => {}
            },
            TokenTree::Literal(_) => {}
        }
        if found == Content::Syntax || (has_receiver && hides_receivers) || (found == Content::Steps && encloses) {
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
            Content::Steps => {
                self.at(Position { is_plain: true, ..self.position }, |plain| plain.slice(part).into_iter().collect())
            }
            Content::Syntax => self.contents(part.iter().cloned().collect(), Delimiter::Brace),
        });
        parts.collect::<Vec<TokenStream>>().into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::description::{Body, Index, Surroundings};
    use super::*;
    use proc_macro2::Group;

    #[test]
    fn the_scan_and_the_parser_agree_on_what_the_scan_is_given() {
        for (source, expected) in [
            ("let n = m + 1; f(|x| x != 2)", Content::Inert),
            ("let n = -*a.b(c)[0].perform() as u8 + &d::e(f.perform(), 1).perform().0;", Content::Steps),
            ("if a { b.perform() } else { let c = 1..d.perform(); c }", Content::Steps),
            ("match a { B(c) => c.perform(), _ => (d, e).0.perform() }", Content::Steps),
            ("'outer: loop { break 'outer A { b: c.perform() } }", Content::Steps),
            ("a.perform();", Content::Syntax),
            ("let a = match b { _ => c }.perform();", Content::Syntax),
            ("let a = b::<C>().perform();", Content::Syntax),
            ("let a = || (b.perform());", Content::Syntax),
            ("fn inner() -> u8 { a.perform() }", Content::Syntax),
            ("let a = b?;", Content::Syntax),
            ("let a = vec![];", Content::Syntax),
        ] {
            let block: TokenStream = source.parse().unwrap();
            assert!(content(&listed(block.clone())) == expected, "{source}");
            let body = Body::new(Group::new(Delimiter::Brace, block.clone()), Index::Inferred, Surroundings::default());
            let [divided, whole] = [
                Rewriter::new(&body).statements(block.clone()),
                Rewriter::new(&body).contents(block, Delimiter::Brace),
            ];
            assert_eq!(divided.to_string().replace(' ', ""), whole.to_string().replace(' ', ""));
        }
    }
}
