//! The syntax of a do-block.

use crate::tokens::{as_group, is_punct, is_word, listed, starts_with_pair};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Item, Lifetime, Pat, Result, Token, Type, braced, token};

/// Statements, then the step that gives the value. Without one, the value is `()`.
pub struct Block {
    pub statements: Vec<Statement>,
    pub last: Option<Box<Action>>,
}

pub enum Statement {
    /// A `let`, an item, or a macro that panics.
    Plain(TokenStream),
    /// A `for`, `while` or `loop` that does not bind.
    Loop(Expr),
    /// `pattern [: Type] <- step;`
    Bind(TokenStream, Action),
    /// `step;`
    Then(Action),
}

/// Something that evaluates to a computation.
pub enum Action {
    Expression(TokenStream),
    Block(Block),
    /// A `for` that binds.
    Each {
        pattern: TokenStream,
        items: TokenStream,
        body: Block,
        span: Span,
    },
    /// A `match`, with `match scrutinee` as its head, or an `if`, with none.
    Branches {
        head: Option<TokenStream>,
        arms: Vec<Arm>,
        span: Span,
    },
}

/// `pattern =>`, `[else] if condition` or `else`, and the block after it.
pub struct Arm {
    pub head: TokenStream,
    pub body: Block,
}

impl Block {
    fn assigned(&self) -> Vec<Ident> {
        let steps = self.statements.iter().filter_map(|statement| match statement {
            Statement::Bind(_, step) | Statement::Then(step) => Some(step),
            Statement::Plain(_) | Statement::Loop(_) => None,
        });
        steps.chain(self.last.as_deref()).flat_map(Action::assigned).collect()
    }

    /// If the block only panics: that code. It has no index to contribute.
    pub fn diverges(&self) -> Option<TokenStream> {
        match (&self.statements[..], self.last.as_deref()) {
            ([], Some(Action::Expression(code))) | ([Statement::Plain(code)], None) if panics(code) => {
                Some(code.clone())
            }
            ([], Some(Action::Block(inner))) => inner.diverges(),
            _ => None,
        }
    }
}

impl Action {
    /// The variables that it assigns to, as a whole or in part.
    fn assigned(&self) -> Vec<Ident> {
        fn root(place: Expr) -> Option<Ident> {
            match place {
                Expr::Field(syn::ExprField { base: whole, .. }) | Expr::Index(syn::ExprIndex { expr: whole, .. }) => {
                    root(*whole)
                }
                Expr::Path(name) => name.path.get_ident().cloned(),
                _ => None,
            }
        }
        let is_assignment =
            |operator: String| operator.ends_with('=') && !["==", "!=", "<=", ">="].contains(&&*operator);
        match self {
            Self::Expression(code) => Vec::from_iter(match syn::parse2(code.clone()) {
                Ok(Expr::Assign(assignment)) => root(*assignment.left),
                Ok(Expr::Binary(binary)) if is_assignment(binary.op.to_token_stream().to_string()) => {
                    root(*binary.left)
                }
                _ => None,
            }),
            Self::Block(body) | Self::Each { body, .. } => body.assigned(),
            Self::Branches { arms, .. } => arms.iter().flat_map(|arm| arm.body.assigned()).collect(),
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Expression(expression) => expression.span(),
            Self::Block(_) => Span::call_site(),
            Self::Branches { span, .. } | Self::Each { span, .. } => *span,
        }
    }
}

fn panics(code: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = code.clone().into_iter().take(2).collect();
    is_punct(tokens.get(1), '!')
        && matches!(&tokens[0], TokenTree::Ident(name) if ["panic", "todo", "unimplemented", "unreachable"].iter().any(|known| name == known))
}

impl Parse for Block {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut statements = Vec::new();
        while !input.is_empty() {
            if input.parse::<Option<Token![;]>>()?.is_some() {
                continue;
            }
            if let Some(plain) = plain_statement(input)? {
                statements.push(plain);
                continue;
            }
            let parameter = binder(input)?;
            let step: Action = input.parse()?;
            match parameter {
                None if input.is_empty() => return Ok(Self { statements, last: Some(Box::new(step)) }),
                None => statements.push(match step {
                    Action::Expression(code) if panics(&code) => Statement::Plain(quote!(#code;)),
                    step => Statement::Then(step),
                }),
                Some(parameter) => {
                    if input.parse::<Option<Token![;]>>()?.is_none() && !input.is_empty() {
                        return Err(input.error("expected `;` after a bind"));
                    }
                    if input.is_empty() && parameter.to_string() != "_" {
                        return Err(Error::new_spanned(
                            parameter,
                            "a block cannot end with a bind: finish with a computation, such as `pure(..)`",
                        ));
                    }
                    statements.push(Statement::Bind(parameter, step));
                }
            }
        }
        Ok(Self { statements, last: None })
    }
}

/// A statement that is ordinary Rust, if one comes next.
fn plain_statement(input: ParseStream<'_>) -> Result<Option<Statement>> {
    let ahead = input.fork();
    ahead.call(Attribute::parse_outer)?;
    if ahead.peek(Token![let]) || (ahead.peek(Token![_]) && ahead.peek2(Token![=])) {
        let statement = until_semicolon(input)?;
        if let Some(arrow) = find_arrow(&listed(statement.clone())) {
            return Err(Error::new(arrow, "a bind has no `let`: write `x <- m;`, or `let x = value;`"));
        }
        let semicolon: Token![;] = input.parse()?;
        return Ok(Some(Statement::Plain(quote!(#statement #semicolon))));
    }
    let is_item = ahead.peek(Token![use])
        || ahead.peek(Token![fn])
        || ahead.peek(Token![struct])
        || ahead.peek(Token![enum])
        || ahead.peek(Token![type])
        || ahead.peek(Token![impl])
        || ahead.peek(Token![static])
        || (ahead.peek(Token![const]) && !ahead.peek2(token::Brace));
    if is_item {
        return Ok(Some(Statement::Plain(input.parse::<Item>()?.into_token_stream())));
    }
    if !(ahead.peek(Token![for]) || ahead.peek(Token![while]) || ahead.peek(Token![loop]) || ahead.peek(Lifetime)) {
        return Ok(None);
    }
    if let Some(each) = for_each(input)? {
        return Ok(Some(Statement::Then(each)));
    }
    let code = Expr::parse_with_earlier_boundary_rule(input)?;
    match bind_in_loop(&code) {
        Some(arrow) => {
            Err(Error::new(arrow, "only a plain `for` can bind in `do_!`: use `instances::loops::try_fold`, or `eff!`"))
        }
        None => Ok(Some(Statement::Loop(code))),
    }
}

/// `for pattern in items { .. }`, if that comes next and has a bind in it.
fn for_each(input: ParseStream<'_>) -> Result<Option<Action>> {
    let ahead = input.fork();
    let Some(keyword) = ahead.parse::<Option<Token![for]>>()? else { return Ok(None) };
    let pattern = Pat::parse_multi_with_leading_vert(&ahead)?;
    ahead.parse::<Token![in]>()?;
    let items = Expr::parse_without_eager_brace(&ahead)?;
    let statements;
    braced!(statements in ahead);
    let statements: TokenStream = statements.parse()?;
    if !has_bind(&statements) {
        return Ok(None);
    }
    let body: Block = syn::parse2(statements.clone())?;
    let is_local = |name: &Ident| declares(&quote!(#pattern #statements), name);
    if let Some(name) = body.assigned().into_iter().find(|name| !is_local(name)) {
        let fix = format!(
            "each round of a `for` that binds has its own copy of `{name}`: carry it through `instances::loops::fold`"
        );
        return Err(Error::new(name.span(), fix));
    }
    input.advance_to(&ahead);
    Ok(Some(Action::Each { pattern: quote!(#pattern), items: quote!(#items), body, span: keyword.span }))
}

/// Whether `code` has `let name` or `mut name`.
fn declares(code: &TokenStream, name: &Ident) -> bool {
    let tokens = listed(code.clone());
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => declares(&group.stream(), name),
        TokenTree::Ident(word) => (word == "let" || word == "mut") && is_word(tokens.get(index + 1), &name.to_string()),
        _ => false,
    })
}

/// Whether a statement of this block, or of one in it, is a bind. A comparison such as `if a<-1 { .. }` is not.
fn has_bind(block: &TokenStream) -> bool {
    let tokens = listed(block.clone());
    let is_bind = |statement: &[TokenTree]| {
        // It may follow an `if` or a loop, which need no `;`.
        (0..statement.len()).filter(|&index| starts_with_pair(&statement[index..], '<', '-')).any(|arrow| {
            let starts = (0..arrow)
                .filter(|&start| start == 0 || as_group(statement.get(start - 1), Delimiter::Brace).is_some());
            starts
                .map(|start| statement[start..arrow].iter().cloned().collect())
                .any(|pattern| parameter.parse2(pattern).is_ok())
        })
    };
    let is_nested = |index: usize| {
        let is_macro = index > 0 && is_punct(tokens.get(index - 1), '!');
        as_group(tokens.get(index), Delimiter::Brace).is_some_and(|inner| !is_macro && has_bind(&inner.stream()))
    };
    let ended = tokens
        .split_inclusive(|token| is_punct(Some(token), ';'))
        .filter(|statement| is_punct(statement.last(), ';') || is_word(statement.first(), "_"));
    ended.into_iter().any(is_bind) || (0..tokens.len()).any(is_nested)
}

/// The `<-` of a statement directly in the loop's body. Rust reads it as `<` and a negation.
fn bind_in_loop(code: &Expr) -> Option<Span> {
    let body = match code {
        Expr::ForLoop(code) => &code.body,
        Expr::While(code) => &code.body,
        Expr::Loop(code) => &code.body,
        _ => return None,
    };
    body.stmts.iter().find_map(|statement| match statement {
        syn::Stmt::Expr(Expr::Binary(syn::ExprBinary { op: syn::BinOp::Lt(arrow), .. }), _) => Some(arrow.span),
        _ => None,
    })
}

fn find_arrow(tokens: &[TokenTree]) -> Option<Span> {
    let before_value = tokens.iter().position(|token| is_punct(Some(token), '=')).unwrap_or(tokens.len());
    (0..before_value).find(|&index| starts_with_pair(&tokens[index..], '<', '-')).map(|index| tokens[index].span())
}

/// `pattern [: Type] <-`, as a closure's parameter, if that comes next.
fn binder(input: ParseStream<'_>) -> Result<Option<TokenStream>> {
    let starts_block = input.peek(Token![if]) || input.peek(Token![match]) || input.peek(token::Brace);
    if starts_block || find_arrow(&listed(until_semicolon(&input.fork())?)).is_none() {
        return Ok(None);
    }
    // The tokens are set apart first, or a type's parser would take the arrow's `<` for its own.
    let mut tokens = TokenStream::new();
    while !input.peek(Token![<-]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    let arrow: Token![<-] = input.parse()?;
    let expected =
        |_| Error::new(arrow.spans[0], "expected a pattern before `<-`; is a `;` missing after the previous step?");
    parameter.parse2(tokens).map(Some).map_err(expected)
}

fn parameter(input: ParseStream<'_>) -> Result<TokenStream> {
    let pattern = Pat::parse_single(input)?;
    let ty = input.parse::<Option<Token![:]>>()?.map(|_| input.parse::<Type>()).transpose()?;
    Ok(ty.map_or_else(|| quote!(#pattern), |ty| quote!(#pattern: #ty)))
}

fn until_semicolon(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![;]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

impl Parse for Action {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if let Some(step) = block_like(input)? {
            return Ok(step);
        }
        let expression = until_semicolon(input)?;
        if expression.is_empty() {
            return Err(input.error("expected a computation"));
        }
        match find_arrow(&listed(expression.clone())) {
            Some(arrow) => {
                Err(Error::new(arrow, "a second `<-` in one statement: is a `;` missing before its pattern?"))
            }
            None => Ok(Self::Expression(expression)),
        }
    }
}

/// An `if`, a `match` or a nested block, unless a method call makes it an ordinary expression.
fn block_like(input: ParseStream<'_>) -> Result<Option<Action>> {
    let (ahead, span) = (input.fork(), input.span());
    let step = if ahead.peek(Token![if]) {
        Action::Branches { head: None, arms: conditional(&ahead)?, span }
    } else if let Some(keyword) = ahead.parse::<Option<Token![match]>>()? {
        let scrutinee = Expr::parse_without_eager_brace(&ahead)?;
        Action::Branches { head: Some(quote!(#keyword #scrutinee)), arms: arms(&ahead)?, span }
    } else if ahead.peek(token::Brace) {
        Action::Block(nested(&ahead)?)
    } else {
        return Ok(None);
    };
    if ahead.peek(Token![.]) {
        return Ok(None);
    }
    input.advance_to(&ahead);
    Ok(Some(step))
}

fn nested(input: ParseStream<'_>) -> Result<Block> {
    let statements;
    braced!(statements in input);
    statements.parse()
}

fn conditional(input: ParseStream<'_>) -> Result<Vec<Arm>> {
    let mut arms = Vec::new();
    let mut otherwise: Option<Token![else]> = None;
    while let Some(keyword) = input.parse::<Option<Token![if]>>()? {
        let condition = Expr::parse_without_eager_brace(input)?;
        arms.push(Arm { head: quote!(#otherwise #keyword #condition), body: nested(input)? });
        otherwise = input.parse()?;
        if otherwise.is_none() {
            arms.push(Arm { head: quote!(else), body: Block { statements: Vec::new(), last: None } });
            return Ok(arms);
        }
    }
    arms.push(Arm { head: quote!(#otherwise), body: nested(input)? });
    Ok(arms)
}

fn arms(input: ParseStream<'_>) -> Result<Vec<Arm>> {
    let list;
    braced!(list in input);
    let mut arms = Vec::new();
    while !list.is_empty() {
        let pattern = Pat::parse_multi_with_leading_vert(&list)?;
        let keyword: Option<Token![if]> = list.parse()?;
        let guard = keyword.map(|_| list.parse::<Expr>()).transpose()?;
        let arrow: Token![=>] = list.parse()?;
        let step = match block_like(&list)? {
            Some(step) => step,
            None => Action::Expression(list.parse::<Expr>()?.into_token_stream()),
        };
        list.parse::<Option<Token![,]>>()?;
        let body = Block { statements: Vec::new(), last: Some(Box::new(step)) };
        arms.push(Arm { head: quote!(#pattern #keyword #guard #arrow), body });
    }
    Ok(arms)
}
