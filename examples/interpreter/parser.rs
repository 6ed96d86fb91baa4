//! From tokens to a program.

use crate::lexer::Token;
use crate::syntax::{Expression, Failure, Function, Name, Statement, Warnings, at};
use graded::Never;
use graded::prelude::*;
use std::rc::Rc;

pub const MAX_NESTING: usize = 40;
const KEYWORDS: [&str; 8] = ["break", "else", "fn", "if", "let", "print", "return", "while"];
/// From the loosest to the tightest.
const OPERATORS: [&str; 3] = ["<>", "+-", "*/%"];

type Parsing = Effects![Tell<Warnings>, Raise<Failure>];

/// What is around the code that is being parsed.
#[derive(Clone, Copy, Default)]
struct Context {
    nesting: usize,
    is_in_loop: bool,
    is_in_function: bool,
}

/// The tokens that are left, with the next one last.
struct Parser<'a>(Vec<Token<'a>>);

#[effectful(..Parsing)]
pub fn program(mut tokens: Vec<Token<'_>>) -> Vec<Statement> {
    tokens.reverse();
    Parser(tokens).statements("", Context::default()).perform()
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.0.last().copied().unwrap_or_default()
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.0.pop_if(|(_, text)| *text == wanted).is_some()
    }

    #[effectful(Raise<Failure>)]
    fn expected(&self, wanted: &str) -> Never {
        let (line, found) = self.peek();
        let found = if found.is_empty() { "the end of the file".into() } else { format!("`{}`", found.escape_debug()) };
        raise(Failure, at(line, format!("expected {wanted}, and found {found}"))).perform()
    }

    #[effectful(Raise<Failure>)]
    fn expect(&mut self, wanted: &str) {
        if !self.eat(wanted) {
            self.expected(&format!("`{wanted}`")).perform();
        }
    }

    #[effectful(Raise<Failure>?)]
    fn deeper(&self, context: Context) -> Context {
        let nesting = Some(context.nesting + 1).filter(|nesting| *nesting <= MAX_NESTING);
        Context { nesting: nesting.ok_or_else(|| at(self.peek().0, "this is nested too deeply"))?, ..context }
    }

    #[effectful(Raise<Failure>)]
    fn name(&mut self) -> Name {
        let is_name = |text: &str| {
            text.starts_with(|first: char| first.is_alphabetic() || first == '_') && !KEYWORDS.contains(&text)
        };
        match self.0.pop_if(|(_, text)| is_name(text)) {
            Some((_, name)) => name.into(),
            None => self.expected("a name or a value").perform(),
        }
    }

    #[effectful(..Parsing)]
    fn statements(&mut self, end: &str, context: Context) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.eat(end) {
            if let Some(Statement::Break | Statement::Return(_)) = statements.last() {
                tell(Warnings, vec![at(self.peek().0, "this statement is never run")]).perform();
            }
            statements.push(self.statement(context).perform());
        }
        statements
    }

    #[effectful(..Parsing)]
    fn block(&mut self, context: Context) -> Vec<Statement> {
        let inside = self.deeper(context).perform();
        self.expect("{").perform();
        self.statements("}", inside).perform()
    }

    #[effectful(..Parsing)]
    fn statement(&mut self, context: Context) -> Statement {
        let (line, word) = self.peek();
        if (word == "break" && !context.is_in_loop) || (word == "return" && !context.is_in_function) {
            raise(Failure, at(line, format!("there is nothing here for `{word}` to leave"))).perform();
        }
        let is_assignment = matches!(self.0[..], [.., (_, "="), _]);
        let statement = if self.eat("if") {
            let (condition, then) = (self.expression(0, context).perform(), self.block(context).perform());
            return Statement::If(
                condition,
                then,
                if self.eat("else") { self.block(context).perform() } else { vec![] },
            );
        } else if self.eat("while") {
            let condition = self.expression(0, context).perform();
            return Statement::While(condition, self.block(Context { is_in_loop: true, ..context }).perform());
        } else if self.eat("print") {
            return Statement::Print(line, self.list(";", context).perform());
        } else if self.eat("break") {
            Statement::Break
        } else if self.eat("return") {
            Statement::Return(self.expression(0, context).perform())
        } else if is_assignment || self.eat("let") {
            let name = self.name().perform();
            self.expect("=").perform();
            let value = self.expression(0, context).perform();
            if is_assignment { Statement::Assign(line, name, value) } else { Statement::Let(name, value) }
        } else {
            Statement::Evaluate(self.expression(0, context).perform())
        };
        self.expect(";").perform();
        statement
    }

    /// Expressions with commas between them, up to `end`.
    #[effectful(..Parsing)]
    fn list(&mut self, end: &str, context: Context) -> Vec<Expression> {
        let mut items = Vec::new();
        while self.peek().1 != end && (items.is_empty() || self.eat(",")) {
            items.push(self.expression(0, context).perform());
        }
        self.expect(end).perform();
        items
    }

    #[effectful(..Parsing)]
    fn expression(&mut self, level: usize, context: Context) -> Expression {
        let Some(operators) = OPERATORS.get(level) else { return self.calls(context).perform() };
        let (first, mut rest) = (self.expression(level + 1, context).perform(), Vec::new());
        while let Some((line, operator)) = self.0.pop_if(|(_, text)| text.len() == 1 && operators.contains(*text)) {
            rest.push((line, char::from(operator.as_bytes()[0]), self.expression(level + 1, context).perform()));
        }
        if rest.is_empty() { first } else { Expression::Chain(Box::new(first), rest) }
    }

    #[effectful(..Parsing)]
    fn calls(&mut self, mut context: Context) -> Expression {
        let mut callee = self.operand(context).perform();
        while let Some((line, _)) = self.0.pop_if(|(_, text)| *text == "(") {
            context = self.deeper(context).perform();
            callee = Expression::Call(line, Box::new(callee), self.list(")", context).perform());
        }
        callee
    }

    #[effectful(Tell<Warnings>, Raise<Failure>?)]
    fn operand(&mut self, context: Context) -> Expression {
        let (line, text) = self.peek();
        if self.eat("(") {
            let inside = self.deeper(context).perform();
            let value = self.expression(0, inside).perform();
            self.expect(")").perform();
            value
        } else if self.eat("fn") {
            self.expect("(").perform();
            let mut parameters = Vec::new();
            while self.peek().1 != ")" && (parameters.is_empty() || self.eat(",")) {
                parameters.push(self.name().perform());
            }
            self.expect(")").perform();
            let body = self.block(Context { is_in_loop: false, is_in_function: true, ..context }).perform();
            Expression::Function(Rc::new(Function { parameters, body }))
        } else if text.starts_with('"') && self.eat(text) {
            Expression::Text(text.trim_matches('"').into())
        } else if text.starts_with(|first: char| first.is_ascii_digit()) && self.eat(text) {
            Expression::Number(text.parse().map_err(|_| at(line, format!("`{text}` is not a 64-bit number")))?)
        } else {
            Expression::Variable(line, self.name().perform())
        }
    }
}
