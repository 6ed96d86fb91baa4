//! One walk over the types inside a type. Each impl of `VisitMut` adds a copy of syn's whole walk to the build.

use syn::Type;
use syn::visit_mut::{self, VisitMut};

struct Each<'f> {
    ty: &'f mut dyn FnMut(&mut Type),
    /// Comes first, for a type after a `->`.
    result: fn(&mut Type),
}

impl VisitMut for Each<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        (self.ty)(ty);
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, arguments: &mut syn::ParenthesizedGenericArguments) {
        if let syn::ReturnType::Type(_, result) = &mut arguments.output {
            (self.result)(result);
        }
        visit_mut::visit_parenthesized_generic_arguments_mut(self, arguments);
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}

    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// Calls `visit` on `ty`, and then on each type inside what it has left.
pub fn each(ty: &mut Type, visit: &mut dyn FnMut(&mut Type)) {
    Each { ty: visit, result: |_| {} }.visit_type_mut(ty);
}

/// As [`each`], for all types of `signature`. The result of each `Fn` bound goes to `result` first.
pub fn each_of(signature: &mut syn::Signature, result: fn(&mut Type), visit: &mut dyn FnMut(&mut Type)) {
    Each { ty: visit, result }.visit_signature_mut(signature);
}

/// Whether `ty` is an `impl Trait`, or a macro that might be one.
pub fn may_be_opaque(ty: &Type) -> bool {
    matches!(ty, Type::ImplTrait(_) | Type::Macro(_))
}

/// Whether `ty` has such a type anywhere.
pub fn may_have_opaque(ty: &Type) -> bool {
    let mut found = false;
    each(&mut ty.clone(), &mut |ty| found |= may_be_opaque(ty));
    found
}
