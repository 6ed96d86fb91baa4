//! Section 9.1 of the paper: a local mean, and the Game of Life. Leave out a read and it does not compile.

use graded::instances::stencil::{Boundary, Square, Stencil, Symm, ix, ix2};
use graded::typenum::{N1, P1, U1, Z0};
use graded::{do_, pure};

fn local_mean() -> impl Stencil<f32, Symm<U1>, f32> {
    do_! {
        a <- ix(Z0);
        b <- ix(P1::new());
        c <- ix(N1::new());
        pure((a + b + c) / 3.0)
    }
}

fn life() -> impl Stencil<bool, Square<U1>, bool> {
    let (before, after) = (N1::new(), P1::new());
    do_! {
        a <- ix2(before, before); b <- ix2(Z0, before); c <- ix2(after, before);
        d <- ix2(before, Z0); alive <- ix2(Z0, Z0); e <- ix2(after, Z0);
        f <- ix2(before, after); g <- ix2(Z0, after); h <- ix2(after, after);
        let neighbours = [a, b, c, d, e, f, g, h].into_iter().filter(|alive| *alive).count();
        pure(neighbours == 3 || (alive && neighbours == 2))
    }
}

const WIDTH: usize = 5;
const GLIDER: &str = ".#...\
                      ..#..\
                      ###..\
                      .....\
                      .....";

fn after(generations: usize) -> Vec<bool> {
    let start = GLIDER.chars().map(|cell| cell == '#').collect();
    (0..generations)
        .fold(start, |cells, _| life().apply_2d(&cells, WIDTH, &Boundary::Wrap).expect("the rows are complete"))
}

fn main() {
    println!("{:?}", local_mean().apply(&[3.0, 6.0, 12.0, 0.0], &Boundary::Clamp));
    for row in after(4).chunks(WIDTH) {
        println!("{}", row.iter().map(|&alive| if alive { '#' } else { '.' }).collect::<String>());
    }
}

#[test]
fn a_glider_moves_one_cell_diagonally_in_four_generations() {
    let mut moved = after(0);
    moved.rotate_right(WIDTH + 1);
    assert_eq!(after(4), moved);
    assert_eq!(after(4 * WIDTH), after(0));
}
