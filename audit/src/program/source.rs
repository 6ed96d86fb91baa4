//! What the compiled code does not show: the functions that have none, and which types hold what.

use super::graph::Place;
use anyhow::{Context, Result};
use proc_macro2::{LineColumn, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{HashMap, HashSet};
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Item, Signature};

/// It is among the words of such a static.
const STATIC_MUT: &str = "static mut";

pub struct File {
    /// From the workspace's root.
    pub path: String,
    pub text: String,
    /// The lines of each statement and each arm of a `match`, outer ones first.
    pub statements: Vec<RangeInclusive<u32>>,
    pub functions: Vec<Function>,
}

pub struct Function {
    /// With the modules and the type around it in this file.
    pub path: String,
    /// Of its name.
    pub place: Place,
    pub lines: RangeInclusive<u32>,
    pub is_effectful: bool,
    pub is_async: bool,
    /// Whether it has code only where it is instantiated.
    pub is_generic: bool,
    /// Whether its crate is to be reported on, and it is not only for tests.
    pub is_expected: bool,
    /// Whether a trait decides its effects.
    pub is_in_trait: bool,
    /// The trait of its impl, by its last name.
    pub implements: Option<String>,
    /// What its `#[effectful(..)]` lists, as it is written.
    pub declared: Vec<String>,
    /// The words in the types of its parameters, and in its list of effects.
    pub inputs: Vec<String>,
}

/// The Rust files of the workspace's crates.
pub struct Sources {
    root: PathBuf,
    pub files: Vec<File>,
    numbers: HashMap<PathBuf, u32>,
    /// The words in the definition of each type, label, effect and static, by its name alone.
    definitions: HashMap<String, Vec<String>>,
}

/// The identifiers in `tokens`. `fn` counts only where it starts a type.
fn words(tokens: TokenStream, found: &mut Vec<String>) {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) if word == "fn" && matches!(tokens.peek(), Some(TokenTree::Ident(_))) => {}
            TokenTree::Ident(word) => found.push(word.to_string()),
            TokenTree::Group(group) => words(group.stream(), found),
            _ => {}
        }
    }
}

fn words_of(syntax: &impl ToTokens) -> Vec<String> {
    let mut found = Vec::new();
    words(syntax.to_token_stream(), &mut found);
    found
}

fn lines(span: Span) -> RangeInclusive<u32> {
    span.start().line as u32..=span.end().line as u32
}

impl Sources {
    pub fn new(root: PathBuf) -> Self {
        Self { root, files: Vec::new(), numbers: HashMap::new(), definitions: HashMap::new() }
    }

    pub fn number(&self, path: &Path) -> Option<u32> {
        self.numbers.get(&self.root.join(path).canonicalize().ok()?).copied()
    }

    /// Reads the files that rustc lists in `dependencies`, where each has a line of its own that ends in a colon.
    pub fn add_crate(&mut self, dependencies: &Path, is_selected: bool) -> Result<()> {
        let list =
            fs::read_to_string(dependencies).with_context(|| format!("cannot read {}", dependencies.display()))?;
        for name in list.lines().filter(|line| line.ends_with(".rs:") && !line.starts_with('#')) {
            let name = name.trim_end_matches(':').replace("\\ ", " ");
            let path = self.root.join(&name).canonicalize().with_context(|| format!("cannot find {name}"))?;
            if !self.numbers.contains_key(&path) {
                // A file that is only included as bytes need not be text.
                let text = String::from_utf8_lossy(&fs::read(&path)?).trim_start_matches('\u{feff}').into();
                self.numbers.insert(path, self.files.len() as u32);
                self.add_file(File { path: name, text, statements: Vec::new(), functions: Vec::new() }, is_selected);
            }
        }
        Ok(())
    }

    fn add_file(&mut self, mut file: File, is_expected: bool) {
        // `include!` may bring in an expression, which defines nothing.
        if let Ok(syntax) = syn::parse_file(&file.text) {
            let (number, scope) = (self.files.len() as u32, Scope { is_expected, ..Scope::default() });
            Survey { file: &mut file, number, definitions: &mut self.definitions, scope }.visit_file(&syntax);
        }
        self.files.push(file);
    }

    /// Whether the workspace defines a type or a trait of this name.
    pub fn defines(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    /// Whether some static of this name is a `static mut`.
    pub fn is_static_mut(&self, name: &str) -> bool {
        self.definitions.get(name).is_some_and(|words| words.iter().any(|word| word == STATIC_MUT))
    }

    /// The function that has this path in the compiled code, unless a macro or a derive wrote it.
    ///
    /// The code gives only its line, which functions may share. Of those with its name, the one with most of its path
    /// is taken.
    pub fn function(&self, path: &str, place: Place) -> Option<&Function> {
        let matched = |function: &Function| {
            let mut compiled = path.rsplit(|letter: char| "<>:&*,;()[] ".contains(letter));
            let written: Vec<&str> = function.path.rsplit("::").map(|name| name.trim_start_matches("r#")).collect();
            let is_named = compiled.next() == Some(written[0]);
            let found = written[1..].iter().take_while(|name| compiled.any(|other| other == **name)).count();
            is_named.then_some((found, found + 1 == written.len()))
        };
        let around = self.files[place.file as usize].functions.iter().filter(|it| it.lines.contains(&place.line));
        let named = around.filter_map(|function| Some((matched(function)?, function)));
        named.max_by_key(|(matched, _)| *matched).map(|(_, function)| function)
    }

    /// Whether one of `words` is wanted, or names a definition that holds such a word, at any depth.
    pub fn leads_to<'a>(&'a self, words: impl IntoIterator<Item = &'a str>, is_wanted: impl Fn(&str) -> bool) -> bool {
        let (mut pending, mut seen) = (Vec::from_iter(words), HashSet::new());
        while let Some(word) = pending.pop() {
            if is_wanted(word) {
                return true;
            }
            if seen.insert(word) {
                pending.extend(self.definitions.get(word).into_iter().flatten().map(String::as_str));
            }
        }
        false
    }
}

/// What the items around a function decide.
#[derive(Clone, Default)]
struct Scope {
    path: String,
    is_generic: bool,
    is_expected: bool,
    is_in_trait: bool,
    implements: Option<String>,
}

struct Survey<'a> {
    file: &'a mut File,
    number: u32,
    definitions: &'a mut HashMap<String, Vec<String>>,
    scope: Scope,
}

fn has_parameters(generics: &syn::Generics) -> bool {
    generics.type_params().next().is_some() || generics.const_params().next().is_some()
}

/// The entries of an attribute's list.
fn listed(attribute: &Attribute) -> Vec<String> {
    let list = attribute.meta.require_list().ok().and_then(|list| list.delimiter.span().join().source_text());
    let list = list.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    super::symbol::split(list.get(1..list.len().saturating_sub(1)).unwrap_or_default())
        .into_iter()
        .map(String::from)
        .collect()
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("cfg") && words_of(attribute) == ["cfg", "test"])
}

impl Survey<'_> {
    fn function(&mut self, attributes: &[Attribute], signature: &Signature, whole: Span) {
        let is_effectful =
            |attribute: &&Attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "effectful");
        let (effects, mut inputs) = (attributes.iter().find(is_effectful), words_of(&signature.inputs));
        let is_generic =
            self.scope.is_generic || has_parameters(&signature.generics) || inputs.iter().any(|word| word == "impl");
        inputs.extend(words_of(&effects));
        if signature.receiver().is_some() {
            inputs.extend(self.scope.path.rsplit("::").nth(1).map(String::from));
        }
        let LineColumn { line, column } = signature.ident.span().start();
        self.file.functions.push(Function {
            path: format!("{}{}", self.scope.path, signature.ident),
            place: Place { file: self.number, line: line as u32, column: column as u32 + 1 },
            lines: lines(whole),
            is_effectful: effects.is_some(),
            is_async: signature.asyncness.is_some(),
            is_generic,
            is_expected: self.scope.is_expected && !is_for_tests(attributes),
            is_in_trait: self.scope.is_in_trait,
            implements: self.scope.implements.clone(),
            declared: effects.map_or_else(Vec::new, listed),
            inputs,
        });
    }

    fn define(&mut self, name: &impl ToString, words: Vec<String>) {
        self.definitions.entry(name.to_string()).or_default().extend(words);
    }

    /// Those of `thread_local!` and its like. Each gets all the words that follow it.
    fn statics_in(&mut self, call: &syn::Macro) {
        let words = words_of(&call.tokens);
        for declaration in words.split(|word| word == "static").skip(1) {
            if let Some(name) = declaration.iter().find(|word| !["ref", "mut"].contains(&word.as_str())) {
                self.define(name, declaration.to_vec());
            }
        }
    }

    fn enter(&mut self, name: &str, attributes: &[Attribute], is_generic: bool, is_in_trait: bool) {
        let Scope { path, is_expected, .. } = &self.scope;
        let (path, is_expected) = (format!("{path}{name}::"), *is_expected && !is_for_tests(attributes));
        self.scope = Scope { path, is_generic, is_expected, is_in_trait, implements: None };
    }
}

impl Visit<'_> for Survey<'_> {
    fn visit_item(&mut self, item: &Item) {
        let outside = self.scope.clone();
        match item {
            Item::Struct(item) => self.define(&item.ident, words_of(&item.fields)),
            Item::Enum(item) => self.define(&item.ident, words_of(&item.variants)),
            Item::Type(item) => self.define(&item.ident, words_of(&item.ty)),
            Item::Macro(item) if item.mac.path.segments.last().is_some_and(|last| last.ident == "label") => {
                let words = words_of(&item.mac.tokens);
                if let Some(name) = words.iter().find(|word| word.starts_with(char::is_uppercase)).cloned() {
                    self.define(&name, words);
                }
            }
            Item::Static(item) => {
                let is_mut = matches!(item.mutability, syn::StaticMutability::Mut(_));
                self.define(
                    &item.ident,
                    words_of(&item.ty).into_iter().chain(is_mut.then(|| STATIC_MUT.into())).collect(),
                );
            }
            Item::Macro(item) => self.statics_in(&item.mac),
            Item::Mod(item) => self.enter(&item.ident.to_string(), &item.attrs, false, false),
            Item::Trait(item) => {
                let output = |item: &syn::TraitItem| {
                    if let syn::TraitItem::Fn(method) = item { words_of(&method.sig.output) } else { vec![] }
                };
                self.define(&item.ident, item.items.iter().flat_map(output).collect());
                self.enter(&item.ident.to_string(), &item.attrs, true, true);
            }
            Item::Impl(item) => {
                let name = words_of(&item.self_ty).into_iter().find(|word| word.starts_with(char::is_uppercase));
                self.enter(
                    name.as_deref().unwrap_or("_"),
                    &item.attrs,
                    has_parameters(&item.generics),
                    item.trait_.is_some(),
                );
                let last = item.trait_.as_ref().and_then(|(_, path, _)| path.segments.last());
                self.scope.implements = last.map(|last| last.ident.to_string());
            }
            Item::Fn(item) => {
                (self.scope.is_generic, self.scope.is_in_trait, self.scope.implements) = (false, false, None);
                self.function(&item.attrs, &item.sig, item.span());
                self.enter(&item.sig.ident.to_string(), &item.attrs, false, false);
            }
            _ => {}
        }
        visit::visit_item(self, item);
        self.scope = outside;
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        self.function(&method.attrs, &method.sig, method.span());
        visit::visit_impl_item_fn(self, method);
    }

    fn visit_trait_item_fn(&mut self, method: &syn::TraitItemFn) {
        if method.default.is_some() {
            self.function(&method.attrs, &method.sig, method.span());
        }
        visit::visit_trait_item_fn(self, method);
    }

    fn visit_stmt(&mut self, statement: &syn::Stmt) {
        self.file.statements.push(lines(statement.span()));
        if let syn::Stmt::Macro(statement) = statement {
            self.statics_in(&statement.mac);
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.file.statements.push(lines(arm.span()));
        visit::visit_arm(self, arm);
    }
}
