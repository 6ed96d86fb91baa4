//! From bytes to tokens.

use crate::syntax::{Failure, at};
use graded::prelude::*;

/// A name, a number, a quoted text or a symbol, with its line. The last token is empty.
pub type Token<'a> = (usize, &'a str);

#[effectful(Raise<Failure>?)]
pub fn decode(bytes: &[u8]) -> &str {
    let line = |offset: usize| 1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count();
    let invalid =
        bytes.iter().position(|&byte| byte == 0).or(str::from_utf8(bytes).err().map(|error| error.valid_up_to()));
    let text = str::from_utf8(bytes).ok().filter(|_| invalid.is_none());
    text.ok_or_else(|| at(line(invalid.unwrap_or(0)), "this is not UTF-8 text: save the file as UTF-8"))?
        .trim_start_matches('\u{feff}')
}

#[effectful(Raise<Failure>?)]
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    for (line, mut rest) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
        while let Some(first) = rest.trim_start().chars().next().filter(|first| *first != '#') {
            rest = rest.trim_start();
            let length = match first {
                '"' => rest[1..].find('"').ok_or_else(|| at(line, "this text has no closing quote"))? + 2,
                _ if is_in_word(first) => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            tokens.push((line, &rest[..length]));
            rest = &rest[length..];
        }
    }
    tokens.push((tokens.last().map_or(1, |(line, _)| *line), ""));
    tokens
}
