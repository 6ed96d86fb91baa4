//! Gives names to elided lifetimes, for signatures that move to where elision means something else.

use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Lifetime, ReturnType, Signature, Type};

/// Calls a function on each lifetime of a type, with `'_` filled in where a reference has none.
struct EachLifetime<'f>(&'f mut dyn FnMut(&mut Lifetime));

/// Function types and constants have an elision scope of their own.
impl VisitMut for EachLifetime<'_> {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", reference.and_token.span));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        (self.0)(lifetime);
    }

    fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}

    fn visit_bound_lifetimes_mut(&mut self, _: &mut syn::BoundLifetimes) {}

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// The lifetimes that `ty` mentions, with `'_` for each elided one.
pub fn of(ty: &Type) -> Vec<Lifetime> {
    let mut found = Vec::new();
    EachLifetime(&mut |lifetime| found.push(lifetime.clone())).visit_type_mut(&mut ty.clone());
    found
}

/// Collects the lifetimes that are written out, also inside function types.
struct Named {
    found: Vec<Lifetime>,
    enters_projections: bool,
}

impl VisitMut for Named {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        self.found.push(lifetime.clone());
    }

    fn visit_type_path_mut(&mut self, path: &mut syn::TypePath) {
        if self.enters_projections || path.qself.is_none() {
            visit_mut::visit_type_path_mut(self, path);
        }
    }
}

fn named(ty: &Type, enters_projections: bool) -> Vec<Lifetime> {
    let mut named = Named { found: Vec::new(), enters_projections };
    named.visit_type_mut(&mut ty.clone());
    named.found
}

/// Every lifetime that is written in `ty`.
pub fn named_in(ty: &Type) -> Vec<Lifetime> {
    named(ty, true)
}

/// The lifetimes that a value of `ty` decides. Those of an associated type may not be in the type that it stands for.
pub fn constrained_by(ty: &Type) -> Vec<Lifetime> {
    named(ty, false)
}

/// Whether `ty` has an elided lifetime.
pub fn has_elided(ty: &Type) -> bool {
    of(ty).iter().any(|lifetime| lifetime.ident == "_")
}

/// Gives each elided lifetime of `ty` a fresh name, and adds it to `named`.
pub fn name_elided(ty: &mut Type, named: &mut Vec<Lifetime>) {
    fill_elided(ty, || {
        let fresh = Lifetime::new(&format!("'arg{}", named.len()), Span::call_site());
        named.push(fresh.clone());
        fresh
    });
}

/// Replaces each elided lifetime of `ty`.
pub fn fill_elided(ty: &mut Type, mut next: impl FnMut() -> Lifetime) {
    let mut fill = |lifetime: &mut Lifetime| {
        if lifetime.ident == "_" {
            *lifetime = next();
        }
    };
    EachLifetime(&mut fill).visit_type_mut(ty);
}

/// Ties an elided lifetime in the result to the arguments' only lifetime, as if there were no receiver.
pub fn tie_result_to_argument(signature: &mut Signature) {
    let ReturnType::Type(_, result) = &mut signature.output else { return };
    if !has_elided(result) {
        return;
    }
    let (mut named, mut all) = (Vec::new(), Vec::new());
    for input in &mut signature.inputs {
        if let FnArg::Typed(argument) = input {
            name_elided(&mut argument.ty, &mut named);
            all.extend(of(&argument.ty));
        }
    }
    if let [only] = &all[..] {
        fill_elided(result, || only.clone());
    }
    for lifetime in named {
        signature.generics.params.insert(0, syn::LifetimeParam::new(lifetime).into());
    }
}

#[cfg(test)]
mod tests {
    use super::of;

    #[test]
    fn finds_the_lifetimes_of_every_kind_of_type_outside_function_types() -> syn::Result<()> {
        for (ty, expected) in [
            ("(&'a [&u8], [&'b u8; 1], *const (&'c u8))", "a _ b c"),
            ("<&'a T as Trait<'b>>::Out<&u8>", "a b _"),
            ("Box<dyn Iterator<Item = &'a u8> + 'b>", "a b"),
            ("impl Iterator<Item: AsRef<&u8>>", "_"),
            ("&dyn Fn(&u8) -> &u8", "_"),
            ("fn(&'a u8) -> &u8", ""),
        ] {
            let found: Vec<String> = of(&syn::parse_str(ty)?).iter().map(|found| found.ident.to_string()).collect();
            assert_eq!(found.join(" "), expected, "{ty}");
        }
        Ok(())
    }
}
