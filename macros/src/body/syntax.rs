//! Finds the steps in code that parses as Rust.

use super::discarded;
use super::returned_closure::{expect, expect_in_tail};
use super::rewriter::{Region, Rewriter};
use crate::tokens::{contains_pair, group, listed};
use crate::{fragments, names};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Error, Expr, ExprMethodCall, Item, Meta, Stmt, Token};

/// The methods that install a handler, with how many arguments each takes.
const HANDLERS: [(&str, usize); 8] = [
    ("catch", 1),
    ("handle", 2),
    ("handle_with", 3),
    ("listen", 1),
    ("local", 2),
    ("provide", 2),
    ("with_state", 2),
    ("with_state_mut", 2),
];

impl Rewriter<'_> {
    /// The body, without its braces, rewritten.
    pub(super) fn rewritten(&mut self) -> TokenStream {
        let mut statements = self.body.block.stream();
        if let Some(function) = &self.body.returned_function
            && let Ok(mut parsed) = Block::parse_within.parse2(statements.clone())
        {
            expect_in_tail(&mut parsed, function);
            statements = quote!(#(#parsed)*);
        }
        self.contents(statements, Delimiter::Brace)
    }

    /// The contents of a group, rewritten, if they are statements or a list of expressions.
    pub(super) fn parsed(&mut self, stream: &TokenStream, delimiter: Delimiter) -> Option<TokenStream> {
        // The arrow of a do-block would be printed as two operators.
        if self.position.is_in_macro && contains_pair(stream.clone(), '<', '-') {
            return None;
        }
        let mut walk = Walk { rewriter: self, lent: Vec::new() };
        if delimiter != Delimiter::Brace
            && let Ok(mut list) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(stream.clone())
        {
            list.iter_mut().for_each(|expression| walk.visit_expr_mut(expression));
            return Some(list.into_token_stream());
        }
        let block = |input: ParseStream<'_>| Ok((input.call(Attribute::parse_inner)?, Block::parse_within(input)?));
        let (attributes, mut statements) = block.parse2(stream.clone()).ok()?;
        for statement in &mut statements {
            // In a macro's arguments a `;` may be a mere separator, as in `vec![item; count]`.
            if walk.rewriter.position.is_in_macro {
                walk.conditionally(statement, visit_mut::visit_stmt_mut);
            } else {
                walk.visit_stmt_mut(statement);
            }
        }
        Some(quote!(#(#attributes)* #(#statements)*))
    }
}

struct Walk<'r, 'b> {
    rewriter: &'r mut Rewriter<'b>,
    /// The built-in operations whose closures the walk is inside, each with its label.
    lent: Vec<(Ident, String)>,
}

fn tokens(expression: &Expr) -> Vec<TokenTree> {
    listed(expression.to_token_stream())
}

fn is_call_of(call: &ExprMethodCall, name: &str) -> bool {
    call.args.is_empty() && call.turbofish.is_none() && call.method == name
}

/// `name(Label, ..)`, where that is one of the operations on a variable.
fn variable_operation(expression: &Expr) -> Option<(Ident, String)> {
    let Expr::Call(call) = expression else { return None };
    let (Expr::Path(function), Expr::Path(label)) = (&*call.func, call.args.first()?) else { return None };
    let name = &function.path.segments.last()?.ident;
    ["get", "inspect", "modify", "put"]
        .iter()
        .any(|known| name == known)
        .then(|| (name.clone(), quote!(#label).to_string()))
}

/// The conditions of the `#[cfg]` attributes that `node` starts with.
fn conditions(attributes: &[Attribute]) -> Vec<TokenStream> {
    let condition = |attribute: &Attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg") => Some(list.tokens.clone()),
        _ => None,
    };
    attributes.iter().filter_map(condition).collect()
}

impl Walk<'_, '_> {
    /// Runs `walk`, and notes which of the steps that it finds depend on a `#[cfg]` in front of `node`.
    fn conditionally<N: ToTokens>(&mut self, node: &mut N, walk: impl FnOnce(&mut Self, &mut N)) {
        let first = self.rewriter.steps;
        walk(self, node);
        if self.rewriter.steps > first && self.rewriter.has_conditional_holes {
            let leading =
                |input: ParseStream<'_>| Ok((input.call(Attribute::parse_outer)?, input.parse::<TokenStream>()?));
            for condition in
                leading.parse2(node.to_token_stream()).map_or_else(|_| Vec::new(), |found| conditions(&found.0))
            {
                self.rewriter.note_condition(first, &condition);
            }
        }
    }

    /// Walks the receiver of a step. It is an error if that uses a variable which is lent to the closure around it.
    fn receiver(&mut self, receiver: &mut Expr) -> Result<Vec<TokenTree>, Error> {
        let Some((name, label)) = variable_operation(receiver) else {
            self.visit_expr_mut(receiver);
            return Ok(tokens(receiver));
        };
        let writes = |name: &Ident| name == "modify" || name == "put";
        if let Some((outer, _)) =
            self.lent.iter().find(|(outer, lent)| *lent == label && (writes(outer) || writes(&name)))
        {
            let fix = format!("`{label}` is already borrowed by the `{outer}` around this: use the closure's argument");
            return Err(Error::new(name.span(), fix));
        }
        let Expr::Call(call) = receiver else { return Ok(tokens(receiver)) };
        for argument in &mut call.args {
            let lends = matches!(argument, Expr::Closure(_)) && name != "put";
            self.lent.extend(lends.then(|| (name.clone(), label.clone())));
            self.visit_expr_mut(argument);
            self.lent.pop_if(|_| lends);
        }
        Ok(tokens(receiver))
    }

    fn method_call(&mut self, call: &mut ExprMethodCall) -> Option<TokenStream> {
        let (attributes, at) = (&call.attrs.clone(), call.method.span());
        let replacement = if is_call_of(call, "perform") {
            match self.receiver(&mut call.receiver) {
                Ok(receiver) => {
                    self.rewriter.step(self.rewriter.computation(receiver, at), (at, call.paren_token.span.join()))
                }
                Err(error) => self.rewriter.failed(&tokens(&call.receiver), &error),
            }
        } else {
            visit_mut::visit_expr_method_call_mut(self, call);
            let installs = |(name, arity): &(&str, usize)| call.args.len() == *arity && call.method == name;
            if self.rewriter.surroundings.variables.is_some() && HANDLERS.iter().any(installs) {
                self.rewriter.edits += 1;
                call.attrs.clear();
                watched(call)
            } else if self.rewriter.tracks_allocation() && is_call_of(call, "boxed") {
                self.rewriter.boxing(tokens(&call.receiver), &call.method)
            } else {
                return None;
            }
        };
        Some(quote!(#(#attributes)* #replacement))
    }

    /// What stands for `expression`, once its parts have been walked, if it does not stay.
    fn replacement(&mut self, expression: &mut Expr) -> Option<TokenStream> {
        match expression {
            Expr::MethodCall(call) => return self.method_call(call),
            Expr::Try(question) if self.rewriter.rewrites_question() => {
                self.visit_expr_mut(&mut question.expr);
                let (attributes, at) = (&question.attrs, question.question_token.span);
                let replacement = self.rewriter.question(tokens(&question.expr), at);
                return Some(quote!(#(#attributes)* #replacement));
            }
            Expr::Return(leaving) => {
                if let (Some(value), Some(function)) = (&mut leaving.expr, &self.rewriter.body.returned_function)
                    && self.rewriter.position.region == Region::Body
                {
                    expect(value, function);
                }
                visit_mut::visit_expr_return_mut(self, leaving);
                if self.rewriter.return_breaks() {
                    let (attrs, break_token) =
                        (std::mem::take(&mut leaving.attrs), Token![break](leaving.return_token.span));
                    let (label, expr) = (Some(names::return_label()), leaving.expr.take().map(unambiguous));
                    *expression = Expr::Break(syn::ExprBreak { attrs, break_token, label, expr });
                }
            }
            Expr::Await(waiting) => {
                self.visit_expr_mut(&mut waiting.base);
                let error = self.rewriter.stray_await(waiting.await_token.span)?;
                return Some(self.rewriter.failed(&tokens(&waiting.base), &error).into());
            }
            Expr::Closure(closure) => {
                let position = self.rewriter.inside(closure.asyncness.is_some(), (closure.or1_token.span, "|"));
                let lent = &mut self.lent;
                let walk =
                    |rewriter: &mut Rewriter<'_>| nested(rewriter, lent, |walk| walk.visit_expr_mut(&mut closure.body));
                let first = self.rewriter.nested(position, walk).1?;
                match &mut *closure.body {
                    Expr::Block(body) if body.label.is_none() => prepend(&mut body.block, first),
                    body => *body = Expr::Verbatim(quote!({ #first #body })),
                }
            }
            Expr::Async(syn::ExprAsync { attrs, async_token, capture, block }) => {
                let future = self.rewriter.async_block(&listed(quote!(#async_token #capture)), |rewriter| {
                    nested(rewriter, &mut Vec::new(), |walk| walk.visit_block_mut(block));
                    let statements = &block.stmts;
                    group(Delimiter::Brace, quote!(#(#statements)*), block.brace_token.span.join())
                });
                return Some(quote!(#(#attrs)* #future));
            }
            Expr::Group(fragment)
                if !self.rewriter.position.is_in_macro && fragments::needs_parentheses(&fragment.expr) =>
            {
                self.visit_expr_mut(&mut fragment.expr);
                let inner = &fragment.expr;
                return Some(quote_spanned!(names::generated_at(fragment.group_token.span)=> (#inner)));
            }
            Expr::Const(constant) => return Some(fragments::protect(constant.to_token_stream())),
            _ => visit_mut::visit_expr_mut(self, expression),
        }
        None
    }
}

fn nested(rewriter: &mut Rewriter<'_>, lent: &mut Vec<(Ident, String)>, run: impl FnOnce(&mut Walk<'_, '_>)) {
    let mut walk = Walk { rewriter, lent: std::mem::take(lent) };
    run(&mut walk);
    *lent = walk.lent;
}

/// The value of a labelled `break`. Rustc warns if that could be read as a loop or a block with the label.
fn unambiguous(value: Box<Expr>) -> Box<Expr> {
    match *value {
        Expr::Block(_) | Expr::ForLoop(_) | Expr::Loop(_) | Expr::Unsafe(_) | Expr::While(_) => {
            Box::new(Expr::Verbatim(quote!((#value))))
        }
        _ => value,
    }
}

fn prepend(block: &mut Block, item: TokenStream) {
    block.stmts.insert(0, Stmt::Item(Item::Verbatim(item)));
}

/// `call`, with a warning if it installs a handler that an effect variable passes by.
fn watched(call: &ExprMethodCall) -> TokenTree {
    let (at, value) = (call.method.span(), names::local("__value"));
    let private = names::private_at(at);
    let check = quote_spanned!(at=> #private::probe(&#value).handler().can_fire(););
    let watched = quote_spanned!(names::generated_at(at)=> match #call { #value => { #check #value } });
    group(Delimiter::Parenthesis, watched, names::generated_at(at)).into()
}

impl VisitMut for Walk<'_, '_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.conditionally(expression, |walk, expression| {
            if let Some(replacement) = walk.replacement(expression) {
                *expression = Expr::Verbatim(replacement);
            }
        });
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        self.conditionally(statement, |walk, statement| match statement {
            Stmt::Expr(Expr::MethodCall(call), Some(_))
                if is_call_of(call, "perform")
                    && !walk.rewriter.position.is_verbatim
                    && variable_operation(&call.receiver).is_none() =>
            {
                walk.visit_expr_mut(&mut call.receiver);
                let computation = walk.rewriter.computation(tokens(&call.receiver), call.method.span());
                let (attributes, statements) = (
                    &call.attrs,
                    walk.rewriter.discarded_step(computation, (call.method.span(), call.paren_token.span.join())),
                );
                *statement = Stmt::Item(Item::Verbatim(quote!(#(#attributes)* { #statements };)));
            }
            _ => {
                visit_mut::visit_stmt_mut(walk, statement);
                let Rewriter { body, position, edits, .. } = walk.rewriter;
                *edits += usize::from(!position.is_in_macro && discarded::watch(statement, &body.block.stream()));
            }
        });
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.conditionally(arm, visit_mut::visit_arm_mut);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.conditionally(field, visit_mut::visit_field_value_mut);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let delimiter = if matches!(call.delimiter, syn::MacroDelimiter::Brace(_)) {
            Delimiter::Brace
        } else {
            Delimiter::Parenthesis
        };
        if let Some(arguments) = self.rewriter.macro_call(&name, call.tokens.clone(), delimiter) {
            call.tokens = arguments;
        }
    }

    /// A nested item has bodies of its own, but the text of a local macro is the body's.
    fn visit_item_mut(&mut self, item: &mut Item) {
        if let Item::Macro(definition) = item {
            self.visit_macro_mut(&mut definition.mac);
        } else {
            *item = Item::Verbatim(fragments::protect(item.to_token_stream()));
        }
    }

    fn visit_attribute_mut(&mut self, _: &mut Attribute) {}

    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_path_mut(&mut self, _: &mut syn::Path) {}
}
