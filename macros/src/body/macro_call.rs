//! The arguments of the macros that a body calls.
//!
//! A name proves nothing, since anyone may define a `write!`. So every macro may hide a step or a `return`.

use super::rewriter::{Position, Region, Rewriter};
use crate::tokens::{as_group, expression_length, is_punct, listed};
use crate::{fragments, set};
use proc_macro2::{Delimiter, Literal, TokenStream};
use quote::quote;

/// Macros that, under their usual meaning, take plain Rust. A closure in their arguments can be given a definition
/// of `perform!`.
const TAKE_RUST: &str = "assert assert_eq assert_ne conceal dbg debug_assert debug_assert_eq debug_assert_ne eprint \
                         eprintln expose format format_args panic perform print println vec write writeln";

/// Macros that, under their usual meaning, take futures. Any other may only quote an `async` block.
const TAKE_FUTURES: &str = "join pin poll select select_biased try_join";

impl Rewriter<'_> {
    /// The new arguments of a call of the macro `name`, if they change.
    pub(super) fn macro_call(
        &mut self,
        name: &str,
        arguments: TokenStream,
        delimiter: Delimiter,
    ) -> Option<TokenStream> {
        if name == "eff" {
            let prefix = self.surroundings.prefix()?;
            self.edits += 1;
            return Some(quote!(#prefix #arguments));
        }
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        let is_verbatim = self.position.is_verbatim || !is_among(TAKE_RUST);
        let has_futures = self.position.has_futures && (is_among(TAKE_RUST) || is_among(TAKE_FUTURES));
        let mut position = Position { is_verbatim, has_futures, ..self.position.in_macro() };
        self.macros += 1;
        self.may_return |= position.region == Region::Body;
        if name == "do_" {
            // All but its first statement is in closures.
            (position.region, position.is_in_block, position.owns_questions) = (Region::Closure, true, false);
        }
        let (edits, protected) = (self.edits, fragments::protect(arguments.clone()));
        let rewritten = self.at(position, |inside| match name {
            "stringify" => protected,
            "expose" | "conceal" => inside.scope(name == "expose", protected),
            "assert" | "debug_assert" => inside.assertion(protected),
            _ => inside.contents(protected, delimiter),
        });
        (self.edits > edits).then_some(rewritten)
    }

    /// The contents of a group, rewritten.
    pub(super) fn contents(&mut self, stream: TokenStream, delimiter: Delimiter) -> TokenStream {
        if let Some(rewritten) = self.parsed(&stream, delimiter) {
            return rewritten;
        }
        if delimiter != Delimiter::Brace || self.position.is_in_macro {
            return self.scanned(stream);
        }
        // One statement that does not parse must not send the others to the scan. It may even be valid: `syn` rejects a
        // `$statement` that is a `let` with a type.
        let tokens = listed(stream);
        let parts =
            tokens.split_inclusive(|token| is_punct(Some(token), ';')).map(|part| part.iter().cloned().collect());
        parts.map(|part| self.parsed(&part, delimiter).unwrap_or_else(|| self.scanned(part))).collect()
    }

    /// `expose!([..], body)` or `conceal!([..], body)`. The macro itself rejects any other shape.
    fn scope(&mut self, exposes: bool, arguments: TokenStream) -> TokenStream {
        let tokens = listed(arguments);
        self.edits += 1;
        let list = as_group(tokens.first(), Delimiter::Bracket).filter(|_| is_punct(tokens.get(1), ','));
        let Some(list) = list else { return quote!(@malformed) };
        let entries = match set::parse(list.stream()) {
            Ok(entries) => entries,
            Err(error) => {
                let error = error.into_compile_error();
                return quote!(@scope [] {} #error);
            }
        };
        let (outside, macros) = (self.surroundings.clone(), self.macros);
        if exposes { &mut self.surroundings.exposed } else { &mut self.surroundings.concealed }
            .extend(entries.iter().cloned());
        let body = self.contents(tokens[2..].iter().cloned().collect(), Delimiter::Parenthesis);
        let first = (self.macros > macros).then(|| self.perform_macro());
        self.surroundings = outside;
        let sets = entries.iter().map(|entry| set::union(std::slice::from_ref(entry)));
        quote!(@scope [#(#sets),*] { #first } #body)
    }

    /// `assert!` prints its condition, so it is given the text that the user wrote.
    fn assertion(&mut self, arguments: TokenStream) -> TokenStream {
        let (tokens, steps) = (listed(arguments.clone()), self.steps);
        let rewritten = self.contents(arguments.clone(), Delimiter::Parenthesis);
        if self.steps == steps || expression_length(&tokens) < tokens.len() {
            return rewritten;
        }
        let condition = Literal::string(&arguments.to_string());
        quote!(#rewritten, "assertion failed: {}", #condition)
    }
}
