//! The array, as seen from one cell.

/// What a stencil reads beyond the array's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary<T> {
    /// The nearest cell.
    Clamp,
    /// The cell as far in from the opposite edge.
    Wrap,
    /// This value.
    Constant(T),
}

/// The cells around the current one.
pub trait Window<T> {
    /// The cell `across` to the right and `down` below.
    fn at(&self, across: isize, down: isize) -> T;
}

/// The view from an interior cell. The index guarantees that every offset is inside `cells`.
pub(super) struct Line<'a, T> {
    pub cells: &'a [T],
    pub centre: usize,
    pub width: isize,
}

impl<T: Clone> Window<T> for Line<'_, T> {
    #[inline(always)]
    fn at(&self, across: isize, down: isize) -> T {
        self.cells[self.centre.wrapping_add_signed(down * self.width + across)].clone()
    }
}
