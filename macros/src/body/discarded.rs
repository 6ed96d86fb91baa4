//! `let _ = computation;` and its kin, which look as if they ignored a result, and do nothing at all.

use crate::names::{self, Calls};
use crate::tokens::listed;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Stmt, Token};

/// Adds a warning for rustc to give if `statement` throws a computation away. Says whether it did.
///
/// `scope` is the code in which a variable that it binds may be used.
pub fn watch(statement: &mut Stmt, scope: &TokenStream) -> bool {
    let Some(value) = thrown_away(statement, scope).filter(|value| makes_value(value)) else { return false };
    let (name, ends) = (names::local("__value"), names::ends(&listed(value.to_token_stream())));
    let (check, end) = (Calls::new().call_at(ends, "thrown_away", &[], quote!(0, &#name)), Token![;](ends.1));
    *value = Expr::Verbatim(quote!(match (#value) { #name => { #(#check)* #end #name } }));
    true
}

/// `code`, with [`watch`] applied to each of its statements.
pub fn watch_all(mut code: Expr) -> Expr {
    struct Statements(TokenStream);

    impl VisitMut for Statements {
        fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
            visit_mut::visit_stmt_mut(self, statement);
            watch(statement, &self.0);
        }
    }

    Statements(code.to_token_stream()).visit_expr_mut(&mut code);
    code
}

fn thrown_away<'s>(statement: &'s mut Stmt, scope: &TokenStream) -> Option<&'s mut Expr> {
    match statement {
        Stmt::Expr(Expr::Assign(assignment), _) if matches!(*assignment.left, Expr::Infer(_)) => {
            Some(&mut assignment.right)
        }
        Stmt::Local(local) => {
            let is_ignored = match &local.pat {
                Pat::Ident(binding) => {
                    binding.by_ref.is_none()
                        && binding.ident.to_string().starts_with('_')
                        && count(scope.clone(), &binding.ident) == 1
                }
                pattern => matches!(pattern, Pat::Wild(_)),
            };
            local.init.as_mut().filter(|init| is_ignored && init.diverge.is_none()).map(|init| &mut *init.expr)
        }
        _ => None,
    }
}

fn count(stream: TokenStream, name: &Ident) -> usize {
    let mentions = |token| match token {
        TokenTree::Group(group) => count(group.stream(), name),
        TokenTree::Ident(word) => usize::from(word == *name),
        _ => 0,
    };
    stream.into_iter().map(mentions).sum()
}

/// Whether it is a call that may make a computation. A place must not be moved, and a constructor keeps temporaries.
fn makes_value(expression: &Expr) -> bool {
    let name = |path: &syn::Path| path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    match expression {
        Expr::Call(call) => {
            !matches!(&*call.func, Expr::Path(callee) if name(&callee.path).starts_with(char::is_uppercase))
        }
        Expr::MethodCall(call) => call.method != "perform",
        Expr::Macro(call) => ["do_", "eff"].contains(&&*name(&call.mac.path)),
        _ => false,
    }
}
