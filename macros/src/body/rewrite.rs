//! Walks a body's tokens and replaces each `.perform()` that belongs to it.

use super::chain::Chain;
use super::step::Shared;
use super::{Body, Surroundings};
use crate::tokens::{
    angle_length, as_group, expression_length, is_punct, is_word, listed, regroup, starts_with_pair, statement_length,
};
use crate::{eff, fragments, names, set};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, TokenStream, TokenTree};
use quote::quote;
use syn::Error;

/// Standard macros that never `return` from their caller.
const CANNOT_RETURN: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether the tokens being walked run as part of the body, or later, in a closure or an async block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Direct,
    Deferred,
}

/// The state of one body's rewriting.
pub struct Rewriter<'b> {
    pub(super) body: &'b Body,
    /// The body's surroundings, and the scopes that the walk is inside.
    pub(super) surroundings: Surroundings,
    pub(super) shared: Shared,
    /// How many steps have been written.
    pub performs: usize,
    /// The steps that are under a `#[cfg]`, with its condition.
    pub conditional: Vec<(usize, TokenStream)>,
    /// Whether a `return` has become a `break` to the label on the body's block.
    pub breaks: bool,
    /// Whether the body has a `?`, or a macro that might hide a `return`.
    pub may_return: bool,
    /// How many unknown macro calls and definitions the walk is inside.
    pub(super) macro_depth: usize,
    /// How many changes have been made.
    edits: usize,
}

/// The state for one list of tokens.
struct Level {
    output: Vec<TokenTree>,
    chain: Chain,
    reach: Reach,
}

impl Level {
    /// Copies `length` tokens unchanged.
    fn copy(&mut self, tokens: &[TokenTree], length: usize) -> usize {
        self.output.extend_from_slice(&tokens[..length.min(tokens.len())]);
        length
    }
}

impl<'b> Rewriter<'b> {
    pub fn new(body: &'b Body) -> Self {
        Self {
            body,
            surroundings: body.surroundings.clone(),
            shared: Shared::new(),
            performs: 0,
            conditional: Vec::new(),
            breaks: false,
            may_return: false,
            macro_depth: 0,
            edits: 0,
        }
    }

    /// The rewritten statements.
    pub fn body(&mut self) -> TokenStream {
        self.stream(self.body.block.stream(), Reach::Direct).into_iter().collect()
    }

    fn stream(&mut self, stream: TokenStream, reach: Reach) -> Vec<TokenTree> {
        let tokens = self.tokens(stream);
        self.slice(&tokens, reach)
    }

    /// The tokens of a stream that may be rebuilt.
    fn tokens(&mut self, stream: TokenStream) -> Vec<TokenTree> {
        let mut tokens = listed(stream);
        self.edits += usize::from(fragments::protect_level(&mut tokens));
        tokens
    }

    fn group(&mut self, group: &Group, reach: Reach) -> TokenTree {
        let before = self.edits;
        let tokens = self.stream(group.stream(), reach);
        self.rebuilt(group, tokens, before)
    }

    /// `group` around `tokens`. An unchanged group is kept as it is, with the spans of both its delimiters,
    /// so that rustc sees a syntax error in it as the one that it has already reported.
    fn rebuilt(&self, group: &Group, tokens: Vec<TokenTree>, edits_before: usize) -> TokenTree {
        if self.edits == edits_before { group.clone().into() } else { regroup(group, tokens.into_iter().collect()) }
    }

    fn slice(&mut self, mut tokens: &[TokenTree], reach: Reach) -> Vec<TokenTree> {
        let mut level = Level { output: Vec::with_capacity(tokens.len()), chain: Chain::new(), reach };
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
                    level.output.push(self.group(group, reach));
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
                    level.copy(tokens, keywords);
                    level.output.push(self.group(block, Reach::Deferred));
                    return keywords + 1;
                }
                level.chain.operator();
                return level.copy(tokens, 1);
            }
            // A macro might move its arguments into a closure, so a `return` there is left as it is.
            "return" if level.reach == Reach::Direct && self.macro_depth > 0 => self.may_return = true,
            "return" if level.reach == Reach::Direct => {
                let (keyword, label) = (Ident::new("break", word.span()), names::return_label());
                level.output.extend(quote!(#keyword #label));
                level.chain.operator();
                (self.breaks, self.edits) = (true, self.edits + 1);
                return 1;
            }
            "macro_rules" if is_punct(tokens.get(1), '!') => {
                if let Some(TokenTree::Group(rules)) = tokens.get(3) {
                    level.copy(tokens, 3);
                    self.macro_depth += 1;
                    level.output.push(self.group(rules, level.reach));
                    self.macro_depth -= 1;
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
            '|' if !after_operand => return self.closure(tokens, level),
            '!' if level.chain.is_path() => match tokens.get(1) {
                Some(TokenTree::Group(arguments)) => return self.macro_call(tokens, arguments, level),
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
                self.may_return |= level.reach == Reach::Direct;
                level.chain.postfix();
                1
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
        let contents = as_group(tokens.get(1), Delimiter::Bracket).map(Group::stream).unwrap_or_default();
        let contents = listed(contents);
        let Some(condition) =
            as_group(contents.get(1), Delimiter::Parenthesis).filter(|_| is_word(contents.first(), "cfg"))
        else {
            return 2;
        };
        let (first, target) = (self.performs, &tokens[2..2 + statement_length(&tokens[2..])]);
        level.output.extend(self.slice(target, level.reach));
        self.conditional.extend((first..self.performs).map(|step| (step, condition.stream())));
        2 + target.len()
    }

    fn dot(&mut self, tokens: &[TokenTree], level: &mut Level) -> usize {
        let no_arguments =
            as_group(tokens.get(2), Delimiter::Parenthesis).is_some_and(|group| group.stream().is_empty());
        if let (Some(start), Reach::Direct, Some(TokenTree::Ident(name))) =
            (level.chain.receiver(), level.reach, tokens.get(1))
        {
            let mut receiver = || level.output.drain(start..).collect::<Vec<_>>();
            let replacement = if name == "perform" && no_arguments {
                Some((self.step(receiver(), name.span()), 3))
            } else if name == "boxed" && no_arguments && self.tracks_allocation() {
                Some((self.boxing(receiver(), name.span()), 3))
            } else if name == "await" && !self.body.is_async {
                let fix =
                    "`.await` in an ordinary effectful body: make the function `async`, or write `eff!(async { .. })`";
                Some((Self::failed(&receiver(), &Error::new(name.span(), fix)), 2))
            } else {
                None
            };
            if let Some((replacement, taken)) = replacement {
                self.edits += 1;
                level.output.push(replacement);
                level.chain.postfix();
                return taken;
            }
        }
        level.chain.link(level.output.len());
        level.copy(tokens, 1)
    }

    /// Copies a closure's parameters, and walks its body as deferred code.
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
        level.copy(parameters, parameters.len());
        level.output.extend(self.slice(&rest[..length], Reach::Deferred));
        parameters.len() + length
    }

    fn macro_call(&mut self, tokens: &[TokenTree], arguments: &Group, level: &mut Level) -> usize {
        let name = level.output.last().map(ToString::to_string).unwrap_or_default();
        let before = self.edits;
        let stream = match name.as_str() {
            "eff" => listed(self.nested_block(arguments)),
            "expose" | "conceal" => listed(self.scope(name == "expose", arguments, level.reach)),
            "stringify" => listed(arguments.stream()),
            "assert" | "debug_assert" => self.assertion(arguments, level.reach),
            other => {
                let is_unknown = !CANNOT_RETURN.contains(&other);
                self.may_return |= level.reach == Reach::Direct && is_unknown;
                self.macro_depth += usize::from(is_unknown);
                let stream =
                    self.stream(arguments.stream(), if other == "do_" { Reach::Deferred } else { level.reach });
                self.macro_depth -= usize::from(is_unknown);
                stream
            }
        };
        level.copy(tokens, 1);
        level.output.push(self.rebuilt(arguments, stream, before));
        level.chain.macro_arguments(arguments.delimiter() == Delimiter::Brace);
        2
    }

    /// A nested `eff!` is a body of its own. It is expanded here only if it has something to inherit.
    fn nested_block(&mut self, arguments: &Group) -> TokenStream {
        let Surroundings { variables, explicit, .. } = &self.surroundings;
        if variables.is_none() && explicit.is_none() && self.surroundings.is_outermost() {
            return arguments.stream();
        }
        let tokens = listed(arguments.stream());
        let expansion =
            eff::expand_within(&tokens, self.surroundings.clone()).unwrap_or_else(Error::into_compile_error);
        self.edits += 1;
        quote!(@ #expansion)
    }

    /// `expose!([..], body)` or `conceal!([..], body)`. The macro itself rejects any other shape.
    fn scope(&mut self, exposes: bool, arguments: &Group, reach: Reach) -> TokenStream {
        let tokens = self.tokens(arguments.stream());
        self.edits += 1;
        let list = as_group(tokens.first(), Delimiter::Bracket).filter(|_| is_punct(tokens.get(1), ','));
        let Some(list) = list else { return quote!(@malformed) };
        let entries = match set::parse(list.stream()) {
            Ok(entries) => entries,
            Err(error) => {
                let error = error.into_compile_error();
                return quote!(@scope [] #error);
            }
        };
        let outside = self.surroundings.clone();
        let Surroundings { exposed, concealed, .. } = &mut self.surroundings;
        if exposes { exposed } else { concealed }.extend(entries.iter().cloned());
        let body = self.slice(&tokens[2..], reach);
        self.surroundings = outside;
        let sets = entries.iter().map(|entry| set::union(std::slice::from_ref(entry)));
        quote!(@scope [#(#sets),*] #(#body)*)
    }

    /// `assert!` prints its condition, so it is given the text that the user wrote.
    fn assertion(&mut self, arguments: &Group, reach: Reach) -> Vec<TokenTree> {
        let tokens = self.tokens(arguments.stream());
        let before = self.performs;
        let rewritten = self.slice(&tokens, reach);
        if self.performs == before || expression_length(&tokens) < tokens.len() {
            return rewritten;
        }
        let condition = Literal::string(&arguments.stream().to_string());
        listed(quote!(#(#rewritten)*, "assertion failed: {}", #condition))
    }
}

/// The length of the `<T as Trait>` that `tokens` starts with.
fn qualified_type_length(tokens: &[TokenTree]) -> Option<usize> {
    angle_length(tokens).filter(|&length| starts_with_pair(&tokens[length..], ':', ':'))
}
