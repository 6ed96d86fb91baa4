//! The signature as it was written, for an item's documentation. Rustdoc itself shows what it expands to.

use crate::tokens::listed;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Signature};

/// The longest signature that stays on one line.
const WIDTH: usize = 90;

/// The attribute that adds `signature`, under `#[effectful(arguments)]`, to a page.
pub fn documentation(others: &[Attribute], arguments: TokenStream, signature: &Signature) -> TokenStream {
    // Without other text, a heading would become the summary.
    let heading = if others.iter().any(|other| other.path().is_ident("doc")) { "\n# As written\n" } else { "" };
    let list = if arguments.is_empty() { String::new() } else { format!("({})", printed(arguments)) };
    let text = format!("{heading}\n```text\n#[effectful{list}]\n{}\n```", lines(signature));
    // Only for rustdoc, so that `missing_docs` still speaks.
    quote!(#[cfg_attr(doc, doc = #text)])
}

/// `signature`, as rustfmt would write it.
pub fn lines(signature: &Signature) -> String {
    let Signature { asyncness, unsafety, ident, generics, inputs, output, .. } = signature;
    let (head, result) = (printed(quote!(#asyncness #unsafety fn #ident #generics)), printed(output.to_token_stream()));
    let inputs: Vec<String> = inputs.iter().map(|input| printed(input.to_token_stream())).collect();
    let bounds = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let bounds: String = bounds.map(|bound| format!("\n    {},", printed(bound.to_token_stream()))).collect();
    let mut text = format!("{head}({}) {result}", inputs.join(", "));
    if text.len() > WIDTH && !inputs.is_empty() {
        text = format!("{head}(\n    {},\n) {result}", inputs.join(",\n    "));
    }
    format!("{}{}{bounds}", text.trim_end(), if bounds.is_empty() { "" } else { "\nwhere" })
}

/// Tokens of types and patterns, spaced as rustfmt would.
fn printed(stream: TokenStream) -> String {
    let (tokens, mut text) = (listed(stream), String::new());
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && is_spaced(&text, &tokens[index - 1], token) {
            text.push(' ');
        }
        text += &match token {
            TokenTree::Group(group) => {
                let inside = printed(group.stream());
                match group.delimiter() {
                    Delimiter::Parenthesis => format!("({inside})"),
                    Delimiter::Bracket => format!("[{inside}]"),
                    Delimiter::Brace => format!("{{ {inside} }}"),
                    Delimiter::None => inside,
                }
            }
            _ => token.to_string(),
        };
    }
    text
}

/// Whether a space goes between `text`, which ends in `last`, and `token`.
fn is_spaced(text: &str, last: &TokenTree, token: &TokenTree) -> bool {
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| text.ends_with(ending));
    let is_keyword = matches!(last, TokenTree::Ident(word) if ["as", "const", "dyn", "impl", "mut"].iter().any(|known| word == known));
    let is_lifetime = text.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_').ends_with('\'');
    match (last, token) {
        (TokenTree::Punct(mark), _) if mark.as_char() == '\'' => false,
        (TokenTree::Punct(mark), TokenTree::Punct(_)) if mark.spacing() == Spacing::Joint && !ends_in(&[","]) => false,
        (_, TokenTree::Punct(mark)) if ",;>".contains(mark.as_char()) => false,
        _ if ends_in(&["::", "..", "<", "&", "*", "!", "#", "?"]) => false,
        _ if is_keyword || ends_in(&[",", ":", ";", "+", "=", "->"]) => true,
        (_, TokenTree::Punct(mark)) => !"<:!?".contains(mark.as_char()),
        (_, TokenTree::Group(group)) => is_lifetime || matches!(group.delimiter(), Delimiter::Brace | Delimiter::None),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::{lines, printed};

    #[test]
    fn a_signature_reads_as_it_was_written() -> syn::Result<()> {
        for source in [
            "fn plain()",
            "async fn nested<'a, T: ?Sized + 'a, const N: usize>(&'a mut self, x: &'a [Vec<T>; N]) -> !",
            "fn open<E>(f: impl Fn(&str) -> impl Eff<Effects![Raise<N>, ..E], u8>) -> ::a::B<C = ()>",
            "fn odd((a, _): (u8, *const u8), P { b }: &mut (dyn for<'x> Q<'x>), c: <T as U>::V)",
            "fn bounded<T>(x: T)\nwhere\n    T: Clone,",
            "fn long(\n    first_of_the_parameters: FirstOfTheTypes,\n    second_of_the_parameters: SecondOfTheTypes,\n) -> u8",
        ] {
            assert_eq!(lines(&syn::parse_str(source)?), source);
        }
        let arguments = "Raise<L>?, ..E, ..impl Name, explicit(Hlt)";
        assert_eq!(printed(syn::parse_str(arguments)?), arguments);
        Ok(())
    }
}
