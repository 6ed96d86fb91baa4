//! Runs a program. `break` and `return` are errors that a loop and a call catch.

use crate::syntax::{Expression, Failure, Statement, at};
use crate::value::{Scope, Value};
use graded::os::Console;
use graded::prelude::*;
use std::rc::Rc;

pub const MAX_CALLS: usize = 200;

label!(Break: ());
label!(Return: Value);

#[effectful(Console, Raise<Failure>)]
pub fn program(statements: &[Statement]) {
    // The parser lets neither of these out.
    _ = block(statements, &Rc::default(), 0).catch(Break).catch(Return).perform();
}

#[effectful(Console, Raise<Break>, Raise<Return>, Raise<Failure>?)]
fn block(statements: &[Statement], scope: &Rc<Scope>, calls: usize) {
    for statement in statements {
        match statement {
            Statement::Let(name, code) => scope.define(name, value(code, scope, calls).perform()),
            Statement::Assign(line, name, code) => {
                let new = value(code, scope, calls).perform();
                scope.with(name, *line, |old| std::mem::replace(old, new))?;
            }
            Statement::Print(line, items) => {
                let texts: Vec<String> =
                    items.iter().map(|item| value(item, scope, calls).perform().to_string()).collect();
                Console::println(&texts.join(" ")).perform().map_err(|error| at(*line, error.to_string()))?;
            }
            Statement::If(condition, then, otherwise) => {
                let chosen = if value(condition, scope, calls).perform().is_true() { then } else { otherwise };
                block(chosen, &Scope::inside(scope), calls).perform();
            }
            Statement::While(condition, body) => {
                while value(condition, scope, calls).perform().is_true() {
                    if block(body, &Scope::inside(scope), calls).catch(Break).perform().is_err() {
                        break;
                    }
                }
            }
            Statement::Break => raise(Break, ()).perform(),
            Statement::Return(code) => raise(Return, value(code, scope, calls).perform()).perform(),
            Statement::Evaluate(code) => _ = value(code, scope, calls).perform(),
        }
    }
}

#[effectful(Console, Raise<Failure>?)]
fn value(code: &Expression, scope: &Rc<Scope>, calls: usize) -> Value {
    match code {
        Expression::Number(number) => Value::Number(*number),
        Expression::Text(text) => Value::Text(Rc::clone(text)),
        Expression::Variable(line, name) => scope.with(name, *line, |value| value.clone())?,
        Expression::Function(function) => Value::Closure(Rc::clone(function), Rc::clone(scope)),
        Expression::Chain(first, rest) => {
            let mut left = value(first, scope, calls).perform();
            for (line, operator, right) in rest {
                left = left.apply(*operator, &value(right, scope, calls).perform(), *line)?;
            }
            left
        }
        Expression::Call(line, _, _) if calls == MAX_CALLS => {
            raise(Failure, at(*line, "calls are nested too deeply")).perform()
        }
        Expression::Call(line, callee, arguments) => {
            let callee = value(callee, scope, calls).perform();
            let mut values = Vec::with_capacity(arguments.len());
            for argument in arguments {
                values.push(value(argument, scope, calls).perform());
            }
            let (function, inside) = callee.enter(values, *line)?;
            block(&function.body, &inside, calls + 1)
                .catch(Break)
                .catch(Return)
                .perform()
                .err()
                .unwrap_or(Value::Number(0))
        }
    }
}
