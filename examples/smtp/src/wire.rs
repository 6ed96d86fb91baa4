//! The connection, as an effect, and replies as they come over it.

use graded::prelude::*;
use std::fmt::{self, Display};
use std::io::{self, ErrorKind};
use std::time::Duration;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio::time::timeout;

/// RFC 5321 lets a server take this long over a message.
const PATIENCE: Duration = Duration::from_secs(600);
const MAX_LINE: u64 = 4096;
const MAX_LINES: usize = 100;

#[effect]
pub trait Wire {
    /// Sends `text`, and a line break.
    async fn send(text: &str) -> io::Result<()>;
    /// The next line, with its line break if it has one.
    async fn receive() -> io::Result<String>;
}

#[derive(Debug, PartialEq, Eq)]
pub struct Reply {
    pub code: u16,
    pub text: String,
}

impl Display for Reply {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.code, self.text.escape_debug())
    }
}

/// One reply. Its lines have the same code, and all but the last have a `-` after that.
#[effectful(Wire)]
pub async fn reply() -> io::Result<Reply> {
    let (mut first_code, mut text) = (None, Vec::new());
    for _ in 0..MAX_LINES {
        let line = Wire::receive().perform()?;
        let invalid = || io::Error::new(ErrorKind::InvalidData, format!("the server sent {line:?}, which is no reply"));
        if line.is_empty() {
            return Err(io::Error::new(ErrorKind::UnexpectedEof, "the server closed the connection"));
        }
        let whole = line.strip_suffix('\n').map(str::trim_end);
        let (code, rest) = whole.and_then(|line| line.split_at_checked(3)).ok_or_else(invalid)?;
        let is_valid = |code: &u16| (200..600).contains(code) && first_code.get_or_insert(*code) == code;
        let code = code.parse().ok().filter(is_valid).ok_or_else(invalid)?;
        text.push(rest.strip_prefix([' ', '-']).or(rest.is_empty().then_some("")).ok_or_else(invalid)?.to_string());
        if !rest.starts_with('-') {
            return Ok(Reply { code, text: text.join(" ") });
        }
    }
    Err(io::Error::new(ErrorKind::InvalidData, "the server's reply does not end"))
}

pub struct Socket(BufReader<TcpStream>);

impl Socket {
    pub async fn connect(server: &str) -> io::Result<Self> {
        Ok(Self(BufReader::new(TcpStream::connect(server).await?)))
    }
}

#[handler]
impl WireHandler for Socket {
    async fn send(&mut self, text: &str) -> io::Result<()> {
        timeout(PATIENCE, self.0.write_all(format!("{text}\r\n").as_bytes())).await?
    }

    async fn receive(&mut self) -> io::Result<String> {
        let mut line = Vec::new();
        timeout(PATIENCE, (&mut self.0).take(MAX_LINE).read_until(b'\n', &mut line)).await??;
        Ok(String::from_utf8_lossy(&line).into_owned())
    }
}
