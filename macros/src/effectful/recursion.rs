//! Functions that pass their callbacks on to themselves.
//!
//! A function converts its callbacks on entry, by wrapping them. If it passed a wrapper to itself,
//! rustc would instantiate wrappers of wrappers without end. So a recursive function keeps the
//! originals for those calls, and converts at every other use.

use super::adapter::{Adapted, Passing};
use crate::body::binding;
use crate::tokens::{as_group, expression_length, is_punct, is_word, listed, mentions, regroup, starts_with_pair};
use crate::{fragments, names};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Signature;

/// The body with its uses of `adapted` converted, or `None` if it makes no such recursive call.
pub fn rewrite(
    signature: &Signature,
    partners: &[Ident],
    adapted: &[Adapted],
    reopens: bool,
    body: &Group,
) -> Option<TokenStream> {
    let calls = |word: &Ident| *word == signature.ident || partners.contains(word);
    if adapted.is_empty() || !mentions(body.stream(), &calls) {
        return None;
    }
    let mark = |used: &mut Ident, binding: Option<_>| {
        if binding.is_none() {
            *used = marked(used);
        }
    };
    let body =
        adapted.iter().fold(body.stream(), |body, parameter| binding::each_use(body, &parameter.name, &mut { mark }));
    let mut walk = Walk { signature, partners, adapted, reopens, recurses: false };
    let (body, private) = (walk.stream(fragments::protect(body)), names::private());
    let body = walk.unmarked(body);
    walk.recurses.then(|| quote!(use #private::Reopen as _; #body))
}

/// The name that a parameter has during the walk, which tells it from a local of the same name.
fn marked(name: &Ident) -> Ident {
    format_ident!("__parameter_{name}", span = name.span())
}

struct Walk<'a> {
    signature: &'a Signature,
    partners: &'a [Ident],
    adapted: &'a [Adapted],
    reopens: bool,
    recurses: bool,
}

impl<'a> Walk<'a> {
    fn stream(&mut self, stream: TokenStream) -> TokenStream {
        self.slice(&listed(stream))
    }

    fn unmarked(&self, stream: TokenStream) -> TokenStream {
        let restore = |token: TokenTree| match &token {
            TokenTree::Group(group) => regroup(group, self.unmarked(group.stream())),
            TokenTree::Ident(word) => self.parameter(word).map_or_else(
                || token.clone(),
                |parameter| {
                    let mut name = parameter.name.clone();
                    name.set_span(word.span());
                    name.into()
                },
            ),
            _ => token,
        };
        stream.into_iter().map(restore).collect()
    }

    fn parameter(&self, word: &Ident) -> Option<&'a Adapted> {
        self.adapted.iter().find(|parameter| marked(&parameter.name) == *word)
    }

    fn slice(&mut self, tokens: &[TokenTree]) -> TokenStream {
        let mut output = TokenStream::new();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let (before, rest) = tokens.split_at(index);
            let replaced = self.recursive_call(before, rest).or_else(|| self.other_use(before, rest));
            let (replacement, taken) = replaced.unwrap_or_else(|| match token {
                TokenTree::Group(group) => (regroup(group, self.stream(group.stream())).into(), 1),
                _ => (token.clone().into(), 1),
            });
            output.extend(replacement);
            index += taken;
        }
        output
    }

    /// `name(..)` where an argument is one of the parameters.
    fn recursive_call(&mut self, before: &[TokenTree], tokens: &[TokenTree]) -> Option<(TokenStream, usize)> {
        let Some(TokenTree::Ident(name)) = tokens.first() else { return None };
        let is_own = *name == self.signature.ident && self.reaches_itself(before);
        if !is_own && !self.partners.contains(name) {
            return None;
        }
        let turbofish =
            if starts_with_pair(&tokens[1..], ':', ':') { 2 + crate::tokens::angle_length(&tokens[3..])? } else { 0 };
        let (callee, rest) = tokens.split_at(1 + turbofish);
        let list = as_group(rest.first(), Delimiter::Parenthesis)?;
        let arguments = self.arguments(list)?;
        self.recurses = true;
        let reopen = self.reopens.then(|| quote!(.reopen()));
        Some((quote!(#(#callee)* #arguments #reopen), callee.len() + 1))
    }

    /// Whether the function's name, after these tokens, means the function.
    fn reaches_itself(&self, before: &[TokenTree]) -> bool {
        match before {
            [.., owner, _, last]
                if is_punct(Some(last), ':') && starts_with_pair(&before[before.len() - 2..], ':', ':') =>
            {
                is_word(Some(owner), "Self") || is_word(Some(owner), "self")
            }
            _ => is_punct(before.last(), '.') == self.signature.receiver().is_some(),
        }
    }

    /// The arguments, with the parameters among them left as they are, if there are any.
    fn arguments(&mut self, list: &Group) -> Option<TokenTree> {
        let tokens = listed(list.stream());
        let (mut rest, mut output, mut passes_on) = (&tokens[..], TokenStream::new(), false);
        while !rest.is_empty() {
            let (argument, after) = rest.split_at(expression_length(rest).max(1));
            if self.mention(argument).is_some_and(|(_, length)| length == argument.len()) {
                passes_on = true;
                output.extend(argument.iter().cloned());
            } else {
                output.extend(self.slice(argument));
            }
            rest = after;
        }
        passes_on.then(|| regroup(list, output))
    }

    /// If `tokens` starts with `[& [mut] [*]] parameter [.clone()]`: the parameter and that length.
    fn mention(&self, tokens: &[TokenTree]) -> Option<(&'a Adapted, usize)> {
        let mut length = 0;
        if is_punct(tokens.first(), '&') {
            length = 1 + usize::from(is_word(tokens.get(1), "mut"));
            length += usize::from(is_punct(tokens.get(length), '*'));
        }
        let Some(TokenTree::Ident(name)) = tokens.get(length) else { return None };
        let parameter = self.parameter(name)?;
        let clones = is_punct(tokens.get(length + 1), '.')
            && is_word(tokens.get(length + 2), "clone")
            && tokens.len() > length + 3;
        Some((parameter, length + if clones { 4 } else { 1 }))
    }

    /// A parameter that is called, or used as a value.
    fn other_use(&mut self, before: &[TokenTree], tokens: &[TokenTree]) -> Option<(TokenStream, usize)> {
        let (parameter, length) = self.mention(tokens)?;
        let (used, rest) = tokens.split_at(length);
        let follows_path = before.len() >= 2 && starts_with_pair(&before[before.len() - 2..], ':', ':');
        if follows_path || is_punct(before.last(), '.') || is_punct(rest.first(), '!') {
            return None;
        }
        if is_punct(rest.first(), ':') {
            return None;
        }
        let is_borrow = is_punct(used.first(), '&');
        let value = quote!(#(#used)*);
        match (&parameter.adapter.call, as_group(rest.first(), Delimiter::Parenthesis)) {
            // The `&` is an operator, or applies to the result of the call.
            (_, Some(_)) | (None, _) if is_borrow => None,
            (Some(_), Some(list)) => {
                let arguments = regroup(list, self.stream(list.stream()));
                Some((parameter.computation(&quote!(#value #arguments)), length + 1))
            }
            (Some(call), None) if is_borrow => {
                let (callback, mutability) =
                    (parameter.callback(call, &value), used.get(1).filter(|token| is_word(Some(token), "mut")));
                Some((quote!((&#mutability #callback)), length))
            }
            _ => {
                let converted = parameter.convert(&value);
                Some((if parameter.passing == Passing::Value { converted } else { quote!((#converted)) }, length))
            }
        }
    }
}
