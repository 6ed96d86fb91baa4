//! One walk over the types inside a type. Each impl of `VisitMut` adds a copy of syn's whole walk to the build.

use syn::Type;
use syn::visit_mut::{self, VisitMut};

struct Each<'f>(&'f mut dyn FnMut(&mut Type));

impl VisitMut for Each<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        (self.0)(ty);
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}

    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// Calls `visit` on `ty`, and then on each type inside what it has left.
pub fn each(ty: &mut Type, visit: &mut dyn FnMut(&mut Type)) {
    Each(visit).visit_type_mut(ty);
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
