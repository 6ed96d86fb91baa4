//! What a symbol's name says.

use rustc_demangle::try_demangle;

/// The name with all its generic arguments. Crates of one name are told apart by a hash in brackets.
///
/// It has no turbofish, so a closure has the same name as a function and as a type.
pub fn exact(symbol: &str) -> String {
    try_demangle(symbol).map_or_else(|_| symbol.into(), |name| name.to_string().replace("::<", "<"))
}

/// The name with all its generic arguments, as source code spells it.
pub fn full(symbol: &str) -> String {
    try_demangle(symbol).map_or_else(|_| symbol.into(), |name| format!("{name:#}"))
}

/// The name without generic arguments, such as `<alloc::vec::Vec as core::ops::drop::Drop>::drop`.
pub fn path(symbol: &str) -> String {
    without_arguments(&full(symbol))
}

/// Whether rustc made the name.
pub fn is_rust(symbol: &str) -> bool {
    try_demangle(symbol).is_ok()
}

/// The characters of `text`, each with its position and the number of brackets that are open before it.
fn nested(text: &str) -> impl DoubleEndedIterator<Item = (usize, char, usize)> {
    let mut depth = 0_usize;
    let step = |(at, letter): (usize, char)| {
        let before = depth;
        match letter {
            '<' | '(' | '[' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' | ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (at, letter, before)
    };
    text.char_indices().map(step).collect::<Vec<_>>().into_iter()
}

pub fn without_arguments(name: &str) -> String {
    let (mut path, mut skipped_from) = (String::new(), None);
    for (_, letter, depth) in nested(name) {
        if skipped_from.is_some_and(|outside| depth > outside) {
            continue;
        }
        let follows_name = path.ends_with(|last: char| last.is_alphanumeric() || "_:}".contains(last));
        skipped_from = (letter == '<' && follows_name).then_some(depth);
        match skipped_from {
            Some(_) => path.truncate(path.trim_end_matches(':').len()),
            None => path.push(letter),
        }
    }
    path
}

/// The parts of a list that are separated by commas outside brackets.
pub fn split(list: &str) -> Vec<&str> {
    let commas = nested(list).filter(|&(_, letter, depth)| letter == ',' && depth == 0).map(|(at, ..)| at);
    let mut start = 0;
    let parts = commas.chain([list.len()]).map(|end| list[std::mem::replace(&mut start, end + 1)..end].trim());
    parts.filter(|part| !part.is_empty()).collect()
}

/// The generic arguments with which `name` ends.
pub fn arguments(name: &str) -> Vec<&str> {
    let open = nested(name).rfind(|&(_, letter, depth)| letter == '<' && depth == 0).filter(|_| name.ends_with('>'));
    open.map_or_else(Vec::new, |(at, ..)| split(&name[at + 1..name.len() - 1]))
}

/// The paths that occur in `text`.
pub fn paths(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != ':')
        .filter(|path| !path.is_empty())
}

/// The last name of each path that occurs in `text`.
pub fn last_names(text: &str) -> impl Iterator<Item = &str> {
    paths(text).filter_map(|path| path.rsplit("::").next())
}

/// Whether one of the library's categories, such as `Os`, occurs in `text`.
pub fn has_category(text: &str, category: &str) -> bool {
    paths(text).any(|path| path.strip_prefix("graded::index::categories::") == Some(category))
}

/// Whether `path` is `prefix`, or is inside it.
pub fn is_within(path: &str, prefix: &str) -> bool {
    path.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// `<a::T as b::Trait>::f` as `a::T::f`.
pub fn by_type(path: &str) -> String {
    let Some((inside, rest)) = path.strip_prefix('<').and_then(|rest| rest.rsplit_once(">::")) else {
        return path.into();
    };
    let ty = inside.split(" as ").next().unwrap_or(inside);
    format!("{}::{rest}", ty.trim_start_matches('&').trim_start_matches("mut "))
}

/// The function that a closure, a coroutine or a constant is in.
pub fn enclosing(path: &str) -> &str {
    let mut path = path;
    while let Some((outer, _)) = path.rsplit_once("::{").filter(|(_, last)| last.ends_with('}') && !last.contains("::"))
    {
        path = outer;
    }
    path
}

/// The crate that has the symbol's code, and then the leading modules, as a path.
///
/// For a method that is where its impl is. It is read from the mangled name, which is far shorter than the other.
pub fn home(symbol: &str) -> String {
    mangled_home(symbol).unwrap_or_else(|| {
        let path = if is_rust(symbol) { path(symbol) } else { String::new() };
        // A provided method has its code in the trait.
        let provided = path.rsplit_once(" as ").filter(|_| symbol.starts_with("_R")).map(|(_, rest)| rest);
        paths(provided.unwrap_or(&path)).find(|path| path.contains("::")).unwrap_or_default().into()
    })
}

fn mangled_home(symbol: &str) -> Option<String> {
    fn past_hash(text: &str) -> &str {
        text.strip_prefix('s').and_then(|hash| hash.split_once('_')).map_or(text, |(_, rest)| rest)
    }

    let (mut rest, mut depth) = (symbol.strip_prefix("_R")?, 0);
    loop {
        (rest, depth) = match rest.as_bytes().first()? {
            b'N' => (rest.get(2..)?, depth + 1),
            b'I' => (&rest[1..], 0),
            b'M' | b'X' => (past_hash(&rest[1..]), 0),
            b'C' => break,
            _ => return None,
        };
    }
    rest = &rest[1..];
    let names = (0..=depth).map_while(|_| {
        let text = past_hash(rest);
        let (length, text) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit())?);
        let name;
        (name, rest) = text.strip_prefix('_').unwrap_or(text).split_at_checked(length.parse().ok()?)?;
        Some(name)
    });
    Some(names.collect::<Vec<_>>().join("::")).filter(|home| !home.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generic_arguments_are_dropped_or_listed() {
        let name = "<a::B<fn(u8) -> u8> as c::D<[u8; 2]>>::f::<(x::Y, z::W<u8, u8>), u8>";
        assert_eq!(without_arguments(name), "<a::B as c::D>::f");
        assert_eq!(arguments(name), ["(x::Y, z::W<u8, u8>)", "u8"]);
        assert_eq!(by_type("<&mut a::B as c::D>::f"), "a::B::f");
        assert_eq!(
            enclosing("<a::f::{closure#0} as b::T>::g::{closure#1}::{closure#0}"),
            "<a::f::{closure#0} as b::T>::g"
        );
    }

    #[test]
    fn a_method_is_at_home_where_its_impl_is() {
        assert_eq!(home("_RNvXs_NtCs1a_4mine5shapemNtCs2b_5other5Trait4area"), "mine::shape");
        assert_eq!(home("_RINvNtCs1a_3std2fs4readmECs2b_4mine"), "std::fs::read");
        assert_eq!(home("close"), "");
    }
}
