//! Functions that pass their callbacks on to themselves.
//!
//! A function converts its callbacks on entry, by wrapping them. If it passed a wrapper to itself,
//! rustc would instantiate wrappers of wrappers without end. So a recursive function keeps the
//! originals for those calls, and converts at every other use.

use super::adapter::{Adapted, Passing};
use crate::tokens::{as_group, expression_length, is_punct, is_word, listed, regroup, starts_with_pair};
use crate::{fragments, names};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result, Signature};

/// The body with its uses of `adapted` converted, or `None` if it makes no such recursive call.
pub fn rewrite(
    signature: &Signature,
    partners: &[Ident],
    adapted: &[Adapted],
    reopens: bool,
    body: &Group,
) -> Result<Option<TokenStream>> {
    if adapted.is_empty() {
        return Ok(None);
    }
    let mut walk = Walk { signature, partners, adapted, reopens, recurses: false, shadowed: None };
    let body = walk.stream(fragments::protect(body.stream()));
    match walk.shadowed {
        _ if !walk.recurses => Ok(None),
        Some(name) => Err(Error::new(
            name.span(),
            format!("a recursive function cannot shadow its parameter `{name}`: rename this"),
        )),
        None => {
            let private = names::private();
            Ok(Some(quote!(use #private::Reopen as _; #body)))
        }
    }
}

struct Walk<'a> {
    signature: &'a Signature,
    partners: &'a [Ident],
    adapted: &'a [Adapted],
    reopens: bool,
    recurses: bool,
    shadowed: Option<Ident>,
}

impl<'a> Walk<'a> {
    fn stream(&mut self, stream: TokenStream) -> TokenStream {
        self.slice(&listed(stream))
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
        let parameter = self.adapted.iter().find(|parameter| parameter.name == *name)?;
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
        let introducer = before.iter().rev().find(|token| !is_word(Some(token), "mut"));
        let is_closure_parameter = is_punct(introducer, '|') && is_punct(rest.first(), '|');
        if is_word(introducer, "let") || is_word(introducer, "for") || is_closure_parameter {
            if let Some(TokenTree::Ident(name)) = used.last() {
                self.shadowed = Some(name.clone());
            }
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
