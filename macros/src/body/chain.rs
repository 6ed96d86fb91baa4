//! Tracks where the postfix expression at the end of a token list begins, which is the receiver of
//! a `.perform()` that comes next.

/// What the last token was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// Not part of a postfix expression.
    Other,
    /// A `.`, `::` or `$`, which the next token continues.
    Link,
    /// A path, which may still become a struct literal or a macro call.
    Path,
    /// A block. A `(` or `[` after it starts a new statement.
    Block,
    /// `else`, `loop` or `unsafe`, whose block belongs to the expression.
    BeforeBlock,
    /// The end of any other expression.
    Operand,
}

/// An `if`, `match`, `while` or `for` whose block has not come yet.
struct Head {
    start: usize,
    /// Between `let` and `=`, or `for` and `in`, braces belong to a pattern.
    in_pattern: bool,
}

/// The state for one list of tokens. Positions are indices into the output so far.
pub struct Chain {
    start: usize,
    last: Last,
    heads: Vec<Head>,
}

impl Chain {
    pub fn new() -> Self {
        Self { start: 0, last: Last::Other, heads: Vec::new() }
    }

    /// Where the expression that has just ended begins.
    pub fn receiver(&self) -> Option<usize> {
        matches!(self.last, Last::Path | Last::Block | Last::Operand).then_some(self.start)
    }

    /// Whether the next identifier is a field, a method or a later part of a path.
    pub fn is_linked(&self) -> bool {
        self.last == Last::Link
    }

    /// Whether a block has just ended, so that a statement may start.
    pub fn is_after_block(&self) -> bool {
        self.last == Last::Block
    }

    /// Whether a `!` here would make a macro call.
    pub fn is_path(&self) -> bool {
        self.last == Last::Path
    }

    /// An identifier or a keyword at `position`.
    pub fn word(&mut self, word: &str, position: usize) {
        if self.is_linked() {
            self.last = Last::Path;
            return;
        }
        match word {
            "if" | "match" | "while" | "for" => {
                let start = if self.last == Last::BeforeBlock { self.start } else { position };
                self.heads.push(Head { start, in_pattern: word == "for" });
                self.last = Last::Other;
            }
            "else" => self.last = Last::BeforeBlock,
            "loop" | "unsafe" | "const" => self.begin(position, Last::BeforeBlock),
            "let" => self.pattern(true),
            "in" => self.pattern(false),
            "as" | "break" | "continue" | "dyn" | "move" | "mut" | "ref" | "return" | "static" => self.operator(),
            _ => self.begin(position, Last::Path),
        }
    }

    /// A literal, or a fragment that `macro_rules!` substituted.
    pub fn atom(&mut self, position: usize) {
        if self.is_linked() { self.last = Last::Path } else { self.begin(position, Last::Path) }
    }

    /// A `.`, `::` or `$`.
    pub fn link(&mut self, position: usize) {
        if self.receiver().is_none() {
            self.start = position;
        }
        self.last = Last::Link;
    }

    /// A `(..)` or a `[..]`.
    pub fn brackets(&mut self, position: usize) {
        if matches!(self.last, Last::Path | Last::Operand | Last::Link) {
            self.postfix();
        } else {
            self.begin(position, Last::Operand);
        }
    }

    /// A `{..}`. It may follow an open range, as in `for n in 0.. {}`.
    pub fn braces(&mut self, position: usize, after_range: bool) {
        let ends_head = self.receiver().is_some() || after_range;
        match self.heads.pop_if(|head| ends_head && !head.in_pattern) {
            Some(head) => self.begin(head.start, Last::Block),
            None if self.last == Last::Path => self.postfix(),
            None if self.last == Last::BeforeBlock => self.last = Last::Block,
            None => self.begin(position, Last::Block),
        }
    }

    /// The arguments of a macro call, in braces or not.
    pub fn macro_arguments(&mut self, in_braces: bool) {
        self.last = if in_braces { Last::Block } else { Last::Operand };
    }

    /// Anything that extends the expression and ends it again, such as `?`.
    pub fn postfix(&mut self) {
        self.last = Last::Operand;
    }

    /// A token that ends the expression.
    pub fn operator(&mut self) {
        self.last = Last::Other;
    }

    /// The start or the end of a pattern.
    pub fn pattern(&mut self, inside: bool) {
        if let Some(head) = self.heads.last_mut() {
            head.in_pattern = inside;
        }
        self.operator();
    }

    /// A `;`, `,` or `=>`. An `if` that is still open was a match guard.
    pub fn separator(&mut self) {
        self.heads.clear();
        self.operator();
    }

    fn begin(&mut self, position: usize, last: Last) {
        (self.start, self.last) = (position, last);
    }
}
