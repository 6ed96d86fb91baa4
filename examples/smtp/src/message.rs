//! Addresses and messages. Nothing that passes these checks can be taken for a command or a header.

use std::fmt::{self, Display};
use std::str::FromStr;

/// The longest line that RFC 5321 lets a client send, without its line break.
const MAX_LINE: usize = 998;

/// `local@domain`, in printable ASCII, without quoting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address(String);

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_plain = |part: &str| {
            !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_graphic() && !br#"<>()[]\,;:"@"#.contains(&byte))
        };
        match text.split_once('@') {
            Some((local, domain)) if is_plain(local) && is_plain(domain) && text.len() <= 254 => Ok(Self(text.into())),
            _ => Err(format!("{text:?} is not a plain address, such as ada@example.org")),
        }
    }
}

impl Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// A message in ASCII. The relay adds its date.
pub struct Message {
    from: Address,
    lines: Vec<String>,
}

impl Message {
    /// A line of `body` may end in CR LF, LF or CR.
    pub fn new(from: Address, to: &[Address], subject: &str, body: &str) -> Result<Self, String> {
        if to.is_empty() {
            return Err("a message needs a recipient".into());
        }
        let last = to.len() - 1;
        let recipient = |(index, address): (usize, &Address)| {
            format!("{} {address}{}", if index == 0 { "To:" } else { "" }, if index < last { "," } else { "" })
        };
        let mut lines = vec![format!("From: {from}"), format!("Subject: {subject}")];
        lines.extend(to.iter().enumerate().map(recipient));
        lines.push(String::new());
        lines.extend(body.replace("\r\n", "\n").split_terminator(['\r', '\n']).map(String::from));

        let is_plain = |letter: char| letter.is_ascii_graphic() || letter == ' ' || letter == '\t';
        match lines.iter().find(|line| line.len() > MAX_LINE || !line.chars().all(is_plain)) {
            Some(line) => Err(format!("a line must be at most {MAX_LINE} characters of printable ASCII: {line:?}")),
            None => Ok(Self { from, lines }),
        }
    }

    pub fn sender(&self) -> &Address {
        &self.from
    }

    /// What follows `DATA`, up to the final dot. A line that starts with a dot gets another, which the server removes.
    pub fn framed(&self) -> String {
        let framed = |line: &String| format!("{}{line}\r\n", if line.starts_with('.') { "." } else { "" });
        self.lines.iter().map(framed).chain([".".into()]).collect()
    }
}
