//! Programs, and what is said about them.

use graded::label;
use std::rc::Rc;

pub struct Diagnostic {
    pub line: usize,
    pub message: String,
}

label!(pub Failure: Diagnostic);
label!(pub Warnings: Vec<Diagnostic>);

pub fn at(line: usize, message: impl Into<String>) -> Diagnostic {
    Diagnostic { line, message: message.into() }
}

pub type Name = Rc<str>;

pub struct Function {
    pub parameters: Vec<Name>,
    pub body: Vec<Statement>,
}

pub enum Expression {
    Number(i64),
    Text(Rc<str>),
    Variable(usize, Name),
    Function(Rc<Function>),
    Call(usize, Box<Self>, Vec<Self>),
    /// Operators of one precedence, from left to right, each with its line.
    Chain(Box<Self>, Vec<(usize, char, Self)>),
}

pub enum Statement {
    Let(Name, Expression),
    Assign(usize, Name, Expression),
    Print(usize, Vec<Expression>),
    If(Expression, Vec<Self>, Vec<Self>),
    While(Expression, Vec<Self>),
    Break,
    Return(Expression),
    Evaluate(Expression),
}
