//! Applying a stencil to a whole array: the interior directly, and the edges through the boundary rule.

use super::kernel::{Embedded, ReadsWindow};
use super::offset::Shape;
use super::window::{Boundary, Line, Window};
use alloc::vec::Vec;

/// The view from a cell near the edge.
struct Edge<'a, T> {
    cells: &'a [T],
    /// The cell's column and row.
    position: [usize; 2],
    /// The grid's width and height.
    size: [usize; 2],
    boundary: &'a Boundary<T>,
}

impl<T: Clone> Window<T> for Edge<'_, T> {
    fn at(&self, across: isize, down: isize) -> T {
        let mut target = [0; 2];
        for (axis, offset) in [across, down].into_iter().enumerate() {
            let (wanted, size) = (self.position[axis].cast_signed() + offset, self.size[axis].cast_signed());
            let inside = match self.boundary {
                Boundary::Constant(value) if !(0..size).contains(&wanted) => return value.clone(),
                Boundary::Wrap => wanted.rem_euclid(size),
                _ => wanted.clamp(0, size - 1),
            };
            target[axis] = inside.cast_unsigned();
        }
        self.cells[target[1] * self.size[0] + target[0]].clone()
    }
}

/// Applies `stencil` to every cell of a grid whose rows are complete.
#[inline]
pub fn sweep<T: Clone, S: Shape, A, K: Clone>(
    stencil: &Embedded<S, K>,
    cells: &[T],
    width: usize,
    boundary: &Boundary<T>,
) -> Vec<A>
where
    Embedded<S, K>: ReadsWindow<T, A>,
{
    let height = cells.len().checked_div(width).unwrap_or(0);
    let mut values = Vec::with_capacity(cells.len());
    for row in 0..height {
        let edge =
            |column| stencil.clone().read(&Edge { cells, position: [column, row], size: [width, height], boundary });
        if row < S::UP || row + S::DOWN >= height || width <= S::LEFT + S::RIGHT {
            values.extend((0..width).map(edge));
            continue;
        }
        // Each window runs from the top left corner of the neighbourhood to the bottom right one.
        let band = &cells[(row - S::UP) * width..(row + S::DOWN + 1) * width];
        let span = (S::UP + S::DOWN) * width + S::LEFT + 1 + S::RIGHT;
        values.extend((0..S::LEFT).map(edge));
        values.extend(band.windows(span).map(move |cells| {
            stencil.clone().read(&Line { cells, centre: S::UP * width + S::LEFT, width: width.cast_signed() })
        }));
        values.extend((width - S::RIGHT..width).map(edge));
    }
    values
}
