//! The counting itself, which has no effects.

use graded::effects::Monoid;

/// How much is read at a time.
pub const CHUNK: usize = 64 * 1024;

/// What is known of a stream so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub lines: u64,
    pub words: u64,
    pub bytes: u64,
    in_word: bool,
}

impl Counts {
    /// Counts the next part of the stream. As in POSIX, a word is a run of bytes between white space.
    #[inline(never)]
    pub fn add(&mut self, chunk: &[u8]) {
        self.bytes += chunk.len() as u64;
        for &byte in chunk {
            let in_word = !matches!(byte, b' ' | b'\t'..=b'\r');
            self.lines += u64::from(byte == b'\n');
            self.words += u64::from(in_word && !self.in_word);
            self.in_word = in_word;
        }
    }
}

impl Monoid for Counts {
    fn empty() -> Self {
        Self::default()
    }

    fn combine(&mut self, later: Self) {
        self.lines += later.lines;
        self.words += later.words;
        self.bytes += later.bytes;
    }
}
