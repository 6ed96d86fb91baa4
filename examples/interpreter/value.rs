//! Values and scopes.

use crate::syntax::{Diagnostic, Function, Name, at};
use std::cell::RefCell;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Number(i64),
    Text(Rc<str>),
    Closure(Rc<Function>, Rc<Scope>),
}

impl Value {
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Number(0))
    }

    pub fn apply(&self, operator: char, other: &Self, line: usize) -> Result<Self, Diagnostic> {
        let (&Self::Number(left), &Self::Number(right)) = (self, other) else {
            return Err(at(line, format!("`{operator}` needs two numbers")));
        };
        let result = match operator {
            '<' => Some((left < right).into()),
            '>' => Some((left > right).into()),
            '+' => left.checked_add(right),
            '-' => left.checked_sub(right),
            '*' => left.checked_mul(right),
            '/' => left.checked_div(right),
            _ => left.checked_rem(right),
        };
        result.map(Self::Number).ok_or_else(|| at(line, format!("{left} {operator} {right} is not a 64-bit number")))
    }

    /// The function to run, and the scope in which its parameters have these values.
    pub fn enter(&self, arguments: Vec<Self>, line: usize) -> Result<(&Function, Rc<Scope>), Diagnostic> {
        let Self::Closure(function, outer) = self else { return Err(at(line, format!("`{self}` is not a function"))) };
        if function.parameters.len() != arguments.len() {
            return Err(at(
                line,
                format!("this function takes {} arguments, not {}", function.parameters.len(), arguments.len()),
            ));
        }
        let scope = Scope::inside(outer);
        scope.variables.borrow_mut().extend(function.parameters.iter().cloned().zip(arguments));
        Ok((function, scope))
    }
}

impl Display for Value {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
            Self::Closure(..) => formatter.write_str("a function"),
        }
    }
}

/// A closure that is stored in its own scope makes a cycle, which is never freed.
#[derive(Default)]
pub struct Scope {
    variables: RefCell<Vec<(Name, Value)>>,
    outer: Option<Rc<Self>>,
}

impl Scope {
    pub fn inside(outer: &Rc<Self>) -> Rc<Self> {
        Rc::new(Self { variables: RefCell::default(), outer: Some(Rc::clone(outer)) })
    }

    pub fn define(&self, name: &Name, value: Value) {
        self.variables.borrow_mut().push((Rc::clone(name), value));
    }

    pub fn with<R>(&self, name: &Name, line: usize, visit: impl FnOnce(&mut Value) -> R) -> Result<R, Diagnostic> {
        for scope in std::iter::successors(Some(self), |scope| scope.outer.as_deref()) {
            if let Some((_, value)) = scope.variables.borrow_mut().iter_mut().rfind(|(known, _)| known == name) {
                return Ok(visit(value));
            }
        }
        Err(at(line, format!("`{name}` is not defined")))
    }

    /// Moves out the scopes that only this one keeps.
    fn release(&mut self, orphans: &mut Vec<Self>) {
        let held = self
            .variables
            .get_mut()
            .drain(..)
            .filter_map(|(_, value)| if let Value::Closure(_, scope) = value { Some(scope) } else { None });
        orphans.extend(held.chain(self.outer.take()).filter_map(Rc::into_inner));
    }
}

/// A script can chain closures without limit, so dropping them must not recur.
impl Drop for Scope {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut scope) = orphans.pop() {
            scope.release(&mut orphans);
        }
    }
}
