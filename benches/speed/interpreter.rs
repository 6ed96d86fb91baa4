//! The interpreter example, beside its twin with `&mut self` and `Result`.

use crate::report::Report;
use crate::syntax::{Diagnostic, Expression, Failure, Statement, Warnings, at};
use crate::value::{Scope, Value};
use crate::{evaluate, lexer, parser};
use graded::os::{Memory, WithIo};
use graded::prelude::*;
use std::io::Write;
use std::rc::Rc;

const SCRIPT: &str = "
    let fibonacci = fn(n) { if n < 2 { return n; } return fibonacci(n - 1) + fibonacci(n - 2); };
    let n = 0;
    let sum = 0;
    while 1 { n = n + 1; sum = (sum + n * n) % 1000; if n > 50000 { break; } }
    print fibonacci(22), sum;";

enum Exit {
    Break,
    Return(Value),
    Failure(Diagnostic),
}

impl From<Diagnostic> for Exit {
    fn from(error: Diagnostic) -> Self {
        Self::Failure(error)
    }
}

struct Twin<'a>(&'a mut dyn Write);

impl Twin<'_> {
    fn block(&mut self, statements: &[Statement], scope: &Rc<Scope>, calls: usize) -> Result<(), Exit> {
        for statement in statements {
            match statement {
                Statement::Let(name, code) => scope.define(name, self.value(code, scope, calls)?),
                Statement::Assign(line, name, code) => {
                    let new = self.value(code, scope, calls)?;
                    scope.with(name, *line, |old| std::mem::replace(old, new))?;
                }
                Statement::Print(line, items) => {
                    let texts = items.iter().map(|item| self.value(item, scope, calls).map(|value| value.to_string()));
                    let text = texts.collect::<Result<Vec<_>, _>>()?.join(" ");
                    writeln!(self.0, "{text}").map_err(|error| at(*line, error.to_string()))?;
                }
                Statement::If(condition, then, otherwise) => {
                    let chosen = if self.value(condition, scope, calls)?.is_true() { then } else { otherwise };
                    self.block(chosen, &Scope::inside(scope), calls)?;
                }
                Statement::While(condition, body) => {
                    while self.value(condition, scope, calls)?.is_true() {
                        match self.block(body, &Scope::inside(scope), calls) {
                            Err(Exit::Break) => break,
                            other => other?,
                        }
                    }
                }
                Statement::Break => return Err(Exit::Break),
                Statement::Return(code) => return Err(Exit::Return(self.value(code, scope, calls)?)),
                Statement::Evaluate(code) => _ = self.value(code, scope, calls)?,
            }
        }
        Ok(())
    }

    fn value(&mut self, code: &Expression, scope: &Rc<Scope>, calls: usize) -> Result<Value, Diagnostic> {
        Ok(match code {
            Expression::Number(number) => Value::Number(*number),
            Expression::Text(text) => Value::Text(Rc::clone(text)),
            Expression::Variable(line, name) => scope.with(name, *line, |value| value.clone())?,
            Expression::Function(function) => Value::Closure(Rc::clone(function), Rc::clone(scope)),
            Expression::Chain(first, rest) => {
                let mut left = self.value(first, scope, calls)?;
                for (line, operator, right) in rest {
                    left = left.apply(*operator, &self.value(right, scope, calls)?, *line)?;
                }
                left
            }
            Expression::Call(line, _, _) if calls == evaluate::MAX_CALLS => {
                return Err(at(*line, "calls are nested too deeply"));
            }
            Expression::Call(line, callee, arguments) => {
                let (callee, mut values) = (self.value(callee, scope, calls)?, Vec::with_capacity(arguments.len()));
                for argument in arguments {
                    values.push(self.value(argument, scope, calls)?);
                }
                let (function, inside) = callee.enter(values, *line)?;
                match self.block(&function.body, &inside, calls + 1) {
                    Ok(()) | Err(Exit::Break) => Value::Number(0),
                    Err(Exit::Return(value)) => value,
                    Err(Exit::Failure(error)) => return Err(error),
                }
            }
        })
    }
}

pub fn run(report: &Report) {
    let parsed = lexer::tokens(SCRIPT).bind(parser::program).catch(Failure).listen(Warnings).run();
    let (Ok(program), _) = parsed else { panic!("the script is well formed") };
    let ours = || {
        let mut world = Memory::new();
        (evaluate::program(&program).catch(Failure).with_io(&mut world).run().is_ok(), world.stdout().to_vec())
    };
    let twin = || {
        let mut output = Vec::new();
        (Twin(&mut output).block(&program, &Rc::default(), 0).is_ok(), output)
    };
    report.compare(["tree-walking interpreter", "`&mut self` and `Result`"], 1, ours, twin);
}
