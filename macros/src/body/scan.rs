//! Finds the steps in tokens that do not parse as Rust: half-typed code, and the arguments of some macros.

use super::chain::Chain;
use super::rewriter::{Region, Rewriter};
use crate::tokens::{
    angle_length, as_group, expression_length, is_punct, is_word, listed, regroup, starts_with_pair, statement_length,
    with_stream,
};
use crate::{fragments, names};
use proc_macro2::{Delimiter, Group, Ident, Punct, TokenStream, TokenTree};
use quote::quote;

/// The state for one list of tokens.
struct Level {
    output: Vec<TokenTree>,
    chain: Chain,
}

impl Level {
    /// Copies `length` tokens unchanged.
    fn copy(&mut self, tokens: &[TokenTree], length: usize) -> usize {
        self.output.extend_from_slice(&tokens[..length.min(tokens.len())]);
        length
    }

    /// Replaces the expression that starts at `start`.
    fn replace(&mut self, start: usize, replacement: impl FnOnce(Vec<TokenTree>) -> TokenTree) {
        let replacement = replacement(self.output.drain(start..).collect());
        self.output.push(replacement);
        self.chain.postfix();
    }
}

impl Rewriter<'_> {
    /// `stream`, rewritten.
    pub(super) fn scanned(&mut self, stream: TokenStream) -> TokenStream {
        let mut tokens = listed(stream);
        self.edits += usize::from(fragments::protect_level(&mut tokens));
        self.slice(&tokens).into_iter().collect()
    }

    /// An unchanged group is kept as it is, with the spans of both its delimiters, so that rustc sees a syntax error
    /// in it as the one that it has already reported.
    fn group(&mut self, group: &Group) -> Group {
        let edits = self.edits;
        let stream = self.contents(group.stream(), group.delimiter());
        if self.edits == edits { group.clone() } else { with_stream(group, stream) }
    }

    pub(super) fn slice(&mut self, mut tokens: &[TokenTree]) -> Vec<TokenTree> {
        let mut level = Level { output: Vec::with_capacity(tokens.len()), chain: Chain::new() };
        while let Some(token) = tokens.first() {
            let position = level.output.len();
            // Each arm says how many tokens it has dealt with.
            let taken = match token {
                TokenTree::Ident(word) => self.word(word, tokens, &mut level),
                TokenTree::Punct(mark) => self.punctuation(mark, tokens, &mut level),
                TokenTree::Literal(_) => {
                    level.chain.atom(position);
                    level.copy(tokens, 1)
                }
                TokenTree::Group(group) => {
                    match group.delimiter() {
                        Delimiter::Brace => level.chain.braces(position, is_punct(level.output.last(), '.')),
                        Delimiter::None => level.chain.atom(position),
                        _ => level.chain.brackets(position),
                    }
                    level.output.push(self.group(group).into());
                    1
                }
            };
            tokens = tokens.get(taken..).unwrap_or_default();
        }
        level.output
    }

    fn word(&mut self, word: &Ident, tokens: &[TokenTree], level: &mut Level) -> usize {
        let text = word.to_string();
        match text.as_str() {
            _ if level.chain.is_linked() => {}
            // A nested item has bodies of its own. `fn(` is a type.
            "fn" | "impl" | "mod" | "trait" if as_group(tokens.get(1), Delimiter::Parenthesis).is_none() => {
                let is_end = |token| is_punct(Some(token), ';') || as_group(Some(token), Delimiter::Brace).is_some();
                level.chain.separator();
                return level.copy(tokens, tokens.iter().position(is_end).map_or(tokens.len(), |end| end + 1));
            }
            "async" => {
                let keywords = 1 + usize::from(is_word(tokens.get(1), "move"));
                if let Some(block) = as_group(tokens.get(keywords), Delimiter::Brace) {
                    level.chain.brackets(level.output.len());
                    level.output.extend(self.async_block(&tokens[..keywords], |inside| inside.group(block)));
                    return keywords + 1;
                }
                level.chain.operator();
                return level.copy(tokens, 1);
            }
            "return" if self.return_breaks() => {
                let (keyword, label) = (Ident::new("break", word.span()), names::return_label());
                level.output.extend(quote!(#keyword #label));
                level.chain.operator();
                return 1;
            }
            "macro_rules" if is_punct(tokens.get(1), '!') => {
                if let Some(TokenTree::Group(rules)) = tokens.get(3) {
                    level.copy(tokens, 3);
                    level.output.push(self.macro_arguments(&text, rules));
                    return 4;
                }
            }
            _ => {}
        }
        level.chain.word(&text, level.output.len());
        level.copy(tokens, 1)
    }

    fn punctuation(&mut self, mark: &Punct, tokens: &[TokenTree], level: &mut Level) -> usize {
        let position = level.output.len();
        let after_operand = level.chain.receiver().is_some();
        let pair = |second| starts_with_pair(tokens, mark.as_char(), second);
        let length = match mark.as_char() {
            '.' if pair('.') => {
                level.chain.operator();
                2 + usize::from(starts_with_pair(&tokens[1..], '.', '='))
            }
            '.' => return self.dot(tokens, level),
            '|' if !after_operand || level.chain.is_after_block() => return self.closure(tokens, level),
            '!' if level.chain.is_path() => match tokens.get(1) {
                Some(TokenTree::Group(arguments)) => return self.scanned_macro(tokens, arguments, level),
                _ => {
                    level.chain.operator();
                    1
                }
            },
            ':' if pair(':') => {
                level.chain.link(position);
                let turbofish = is_punct(tokens.get(2), '<').then(|| angle_length(&tokens[2..])).flatten();
                if turbofish.is_some() {
                    level.chain.atom(position);
                }
                2 + turbofish.unwrap_or(0)
            }
            '<' if !after_operand && qualified_type_length(tokens).is_some() => {
                level.chain.atom(position);
                qualified_type_length(tokens).unwrap_or(1)
            }
            '$' => {
                if !level.chain.is_linked() {
                    level.chain.operator();
                }
                level.chain.link(position);
                1
            }
            '?' if after_operand => {
                return self.scanned_question(mark, tokens, level);
            }
            '#' if as_group(tokens.get(1), Delimiter::Bracket).is_some() => return self.attribute(tokens, level),
            ';' | ',' => {
                level.chain.separator();
                1
            }
            '=' if pair('>') => {
                level.chain.separator();
                2
            }
            '=' => {
                level.chain.pattern(false);
                1
            }
            // A label, or an operator whose second half would look like the start of an operand.
            first => {
                level.chain.operator();
                1 + usize::from(first == '\'' || (matches!(first, '|' | '<') && pair(first)))
            }
        };
        level.copy(tokens, length)
    }

    /// Copies an attribute. If it is a `#[cfg]`, notes which steps depend on it.
    fn attribute(&mut self, tokens: &[TokenTree], level: &mut Level) -> usize {
        level.chain.operator();
        level.copy(tokens, 2);
        let contents = listed(as_group(tokens.get(1), Delimiter::Bracket).map(Group::stream).unwrap_or_default());
        let Some(condition) =
            as_group(contents.get(1), Delimiter::Parenthesis).filter(|_| is_word(contents.first(), "cfg"))
        else {
            return 2;
        };
        let (first, target) = (self.steps, &tokens[2..2 + statement_length(&tokens[2..])]);
        level.output.extend(self.slice(target));
        self.note_condition(first, &condition.stream());
        2 + target.len()
    }

    fn dot(&mut self, tokens: &[TokenTree], level: &mut Level) -> usize {
        let no_arguments =
            as_group(tokens.get(2), Delimiter::Parenthesis).is_some_and(|group| group.stream().is_empty());
        if let (Some(start), Some(TokenTree::Ident(name))) = (level.chain.receiver(), tokens.get(1)) {
            if name == "perform" && no_arguments {
                let spans = (name.span(), tokens[2].span());
                level.replace(start, |receiver| self.step(self.computation(receiver, name.span()), spans));
                return 3;
            }
            if name == "boxed" && no_arguments && self.tracks_allocation() {
                level.replace(start, |receiver| self.boxing(receiver, name));
                return 3;
            }
            if let Some(error) = self.stray_await(name.span()).filter(|_| name == "await") {
                level.replace(start, |receiver| self.failed(&receiver, &error));
                return 2;
            }
        }
        level.chain.link(level.output.len());
        level.copy(tokens, 1)
    }

    fn scanned_question(&mut self, mark: &Punct, tokens: &[TokenTree], level: &mut Level) -> usize {
        let is_repetition =
            matches!(&level.output[..], [.., dollar, TokenTree::Group(_)] if is_punct(Some(dollar), '$'));
        if let Some(start) =
            level.chain.receiver().filter(|_| self.body.raises.is_some() && self.rewrites_question() && !is_repetition)
        {
            level.replace(start, |operand| self.question(operand, mark.span()));
            return 1;
        }
        self.may_return |= self.position.region == Region::Body;
        level.chain.postfix();
        level.copy(tokens, 1)
    }

    /// Copies a closure's parameters, and walks its body.
    fn closure(&mut self, tokens: &[TokenTree], level: &mut Level) -> usize {
        level.chain.operator();
        let Some(closing) = (1..tokens.len()).find(|&index| is_punct(tokens.get(index), '|')) else {
            return level.copy(tokens, 1);
        };
        let (parameters, rest) = tokens.split_at(closing + 1);
        let length = if starts_with_pair(rest, '-', '>') {
            rest.iter().position(|token| as_group(Some(token), Delimiter::Brace).is_some()).map_or(0, |block| block + 1)
        } else {
            expression_length(rest)
        };
        // A `|` also leads a pattern, and then the arm's `=>` comes before this would end.
        if (0..=parameters.len() + length).any(|index| starts_with_pair(&tokens[index..], '=', '>')) {
            return level.copy(tokens, 1);
        }
        let is_async = is_word(level.output.iter().rfind(|token| !is_word(Some(token), "move")), "async");
        level.copy(parameters, parameters.len());
        level
            .output
            .extend(self.at(self.inside(is_async, (tokens[0].span(), "|")), |inside| inside.slice(&rest[..length])));
        parameters.len() + length
    }

    fn scanned_macro(&mut self, tokens: &[TokenTree], arguments: &Group, level: &mut Level) -> usize {
        let name = level.output.last().map(ToString::to_string).unwrap_or_default();
        level.copy(tokens, 1);
        level.output.push(self.macro_arguments(&name, arguments));
        level.chain.macro_arguments(arguments.delimiter() == Delimiter::Brace);
        2
    }

    fn macro_arguments(&mut self, name: &str, arguments: &Group) -> TokenTree {
        let rewritten = self.macro_call(name, arguments.stream(), arguments.delimiter());
        rewritten.map_or_else(|| arguments.clone().into(), |stream| regroup(arguments, stream))
    }
}

/// The length of the `<T as Trait>` that `tokens` starts with.
fn qualified_type_length(tokens: &[TokenTree]) -> Option<usize> {
    angle_length(tokens).filter(|&length| starts_with_pair(&tokens[length..], ':', ':'))
}
