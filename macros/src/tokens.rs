//! Questions about raw tokens, shared by the macros that do not parse their input as Rust.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::TokenStreamExt;

/// Whether `token` is the punctuation mark `mark`.
pub fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// Whether `token` is the identifier or keyword `word`.
pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// The group that `token` is, if it has this delimiter.
pub fn as_group(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Whether `tokens` starts with the two-character operator `first` `second`.
pub fn starts_with_pair(tokens: &[TokenTree], first: char, second: char) -> bool {
    matches!(tokens.first(), Some(TokenTree::Punct(punct)) if punct.as_char() == first && punct.spacing() == Spacing::Joint)
        && is_punct(tokens.get(1), second)
}

/// The length of the `<..>` that `tokens` starts with, if it closes within its statement.
pub fn angle_length(tokens: &[TokenTree]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        if starts_with_pair(&tokens[index..], '-', '>') {
            index += 1;
        } else if is_punct(Some(token), '<') {
            depth += 1;
        } else if is_punct(Some(token), '>') {
            depth = depth.checked_sub(1)?;
            if depth == 0 {
                return Some(index + 1);
            }
        } else if is_punct(Some(token), ';') {
            return None;
        }
        index += 1;
    }
    None
}

/// The length of the expression that `tokens` starts with, judged by the `,`, `;` or `=>` after it.
pub fn expression_length(tokens: &[TokenTree]) -> usize {
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let rest = &tokens[index..];
        if is_punct(Some(token), ',') || is_punct(Some(token), ';') || starts_with_pair(rest, '=', '>') {
            break;
        }
        index += if starts_with_pair(rest, ':', ':') && is_punct(rest.get(2), '<') {
            2 + angle_length(&rest[2..]).unwrap_or(0)
        } else {
            1
        };
    }
    index
}

/// The length of the statement, field or match arm that `tokens` starts with, without its `;` or `,`.
pub fn statement_length(tokens: &[TokenTree]) -> usize {
    let mut length = expression_length(tokens);
    let is_arm = starts_with_pair(&tokens[length..], '=', '>');
    let start = if is_arm { length + 2 } else { 0 };
    if is_arm {
        length = start + expression_length(&tokens[start..]);
    }
    let is_brace = |index: usize| as_group(tokens.get(index), Delimiter::Brace).is_some();
    if !is_brace(start)
        && !["for", "if", "loop", "match", "unsafe", "while"].iter().any(|word| is_word(tokens.get(start), word))
    {
        return length;
    }
    let goes_on = |next| is_word(next, "else") || is_word(next, "in") || is_punct(next, '.') || is_punct(next, '=');
    (start..length).find(|&index| is_brace(index) && !goes_on(tokens.get(index + 1))).map_or(length, |block| block + 1)
}

/// The tokens of `stream`.
pub fn listed(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

/// Appends `::name`. Only the colons are at `span`: an editor explains every word that it finds at a user's token.
pub fn append_segment(tokens: &mut TokenStream, name: &str, span: Span) {
    let colon = |spacing| {
        let mut colon = Punct::new(':', spacing);
        colon.set_span(span);
        colon
    };
    tokens.append(colon(Spacing::Joint));
    tokens.append(colon(Spacing::Alone));
    tokens.append(Ident::new(name, Span::call_site()));
}

/// A new group at `span`.
pub fn group(delimiter: Delimiter, stream: TokenStream, span: Span) -> Group {
    let mut group = Group::new(delimiter, stream);
    group.set_span(span);
    group
}

/// A group like `like`, around other tokens.
pub fn with_stream(like: &Group, stream: TokenStream) -> Group {
    group(like.delimiter(), stream, like.span())
}

/// As [`with_stream`], as a token.
pub fn regroup(group: &Group, stream: TokenStream) -> TokenTree {
    with_stream(group, stream).into()
}

/// Whether any identifier in `stream`, at any depth, passes `test`.
pub fn mentions(stream: TokenStream, test: &impl Fn(&Ident) -> bool) -> bool {
    stream.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => mentions(group.stream(), test),
        _ => false,
    })
}

/// Folds `items` into a balanced tree, so that its depth is logarithmic.
pub fn balanced<T: Clone>(items: &[T], join: &impl Fn(T, T) -> T) -> Option<T> {
    match items {
        [] => None,
        [only] => Some(only.clone()),
        _ => {
            let (left, right) = items.split_at(items.len() / 2);
            Some(join(balanced(left, join)?, balanced(right, join)?))
        }
    }
}

/// Whether the two-character operator `first` `second` occurs in `stream`, at any depth.
pub fn contains_pair(stream: TokenStream, first: char, second: char) -> bool {
    let tokens = listed(stream);
    (0..tokens.len()).any(|index| match &tokens[index] {
        TokenTree::Group(group) => contains_pair(group.stream(), first, second),
        _ => starts_with_pair(&tokens[index..], first, second),
    })
}

/// The user's tokens, as if they stood in the attribute. An error that quotes an impl is then two lines shorter.
pub fn unplaced(tokens: TokenStream) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(Span::call_site()));
        token
    };
    tokens.into_iter().map(moved).collect()
}
