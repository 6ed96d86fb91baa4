//! The instances, beyond the paper's own programs.

use crate::support::Unique;
use graded::frunk::hlist;
use graded::instances::maybe::{Maybe, Missing, Present, Unknown, just, nothing, perhaps};
use graded::instances::read_once::ask;
use graded::instances::stencil::{Boundary, Forward, Grid, Offset, Square, Stencil, Symm, ix, ix2};
use graded::instances::vector::Vector;
use graded::typenum::{N1, N2, P1, P2, U0, U1, U2, Z0};
use graded::{Effects, do_, pure, vector};
use static_assertions::assert_type_eq_all;

#[test]
fn maybe_knows_what_it_can() {
    let certain: Maybe<Present, u8> = do_! { a <- just(1); if a > 0 { just(a) } else { pure(0) } };
    let never: Maybe<Missing, u8> = do_! { a <- just(1); b <- nothing::<u8>(); perhaps(Some(a + b)) };
    let open: Maybe<Unknown, u8> = do_! { a <- perhaps(Some(1)); just(a + 1) };
    assert_eq!((certain.value(), never.into_option(), open.into_option()), (1, None, Some(2)));
}

#[test]
fn a_read_once_reader_moves_its_inputs() {
    let pick =
        || do_! { first <- ask::<bool>(); if first { ask::<Unique>() } else { n <- ask::<u32>(); pure(Unique(n)) } };
    assert_eq!(pick().run(hlist![true, Unique(1), 2]), Unique(1));
    assert_eq!(pick().run(hlist![false, Unique(1), 2]), Unique(2));
}

#[test]
fn vectors_keep_their_length() {
    let none: Vector<U0, u8> = do_! { a <- vector![1_u8, 2]; b <- Vector::<U0, u8>::EMPTY; pure(a + b) };
    assert!(none.is_empty());
    assert_eq!(Vector::<U2, u8>::from_vec(vec![1, 2]), Ok(vector![1].append(vector![2])));
    assert_eq!(Vector::<U2, u8>::from_vec(vec![1]), Err(vec![1]));
}

assert_type_eq_all!(Grid<Forward<U1>, Forward<U1>>, Effects![Offset<1, 1>, Offset<0, 1>, Offset<1>, Offset<0>]);
assert_type_eq_all!(Square<U0>, Symm<U0>, Effects![Offset<0>]);

type Lopsided = Effects![Offset<-2, 1>, Offset<1, -1>, Offset<0, 2>];

fn lopsided() -> impl Stencil<i32, Lopsided, [i32; 3]> {
    do_! { a <- ix2(N2::new(), P1::new()); b <- ix2(P1::new(), N1::new()); c <- ix2(Z0, P2::new()); pure([a, b, c]) }
}

#[test]
fn a_stencil_agrees_with_a_direct_model_on_every_small_grid() {
    for (width, height) in (0..7_i32).flat_map(|width| (0..7_i32).map(move |height| (width, height))) {
        let cells: Vec<i32> = (0..width * height).collect();
        for boundary in [Boundary::Clamp, Boundary::Wrap, Boundary::Constant(-1)] {
            let at = |x: i32, y: i32| match boundary {
                Boundary::Clamp => y.clamp(0, height - 1) * width + x.clamp(0, width - 1),
                Boundary::Wrap => y.rem_euclid(height) * width + x.rem_euclid(width),
                Boundary::Constant(_) if (0..width).contains(&x) && (0..height).contains(&y) => y * width + x,
                Boundary::Constant(outside) => outside,
            };
            let model = cells
                .iter()
                .map(|cell| (cell % width, cell / width))
                .map(|(x, y)| [at(x - 2, y + 1), at(x + 1, y - 1), at(x, y + 2)]);
            assert_eq!(
                lopsided().apply_2d(&cells, width as usize, &boundary),
                Some(model.collect()),
                "{width}x{height}"
            );
        }
    }
}

fn difference() -> impl Stencil<i32, Effects![Offset<-1>, Offset<1>], i32> {
    do_! { left <- ix(N1::new()); right <- ix(P1::new()); pure(right - left) }
}

#[test]
fn short_and_ragged_input_has_a_defined_result() {
    assert_eq!(difference().interior(&[1, 2]).len(), 0);
    assert_eq!(lopsided().interior(&[0; 9]).len(), 0);
    assert_eq!(difference().apply(&[], &Boundary::Wrap), [0; 0]);
    assert_eq!(difference().apply(&[5], &Boundary::Clamp), [0]);
    assert_eq!(difference().apply(&[1, 5], &Boundary::Constant(0)), [5, -1]);
    assert_eq!(difference().apply_2d(&[1, 2, 3], 2, &Boundary::Wrap), None);
    assert_eq!(difference().apply_2d(&[1], 0, &Boundary::Wrap), None);
}

#[test]
fn stencils_compose_and_branch() {
    fn sharpened() -> impl Stencil<i32, Symm<U1>, i32> {
        do_! { here <- ix(Z0); if here > 0 { difference().embed() } else { pure(0) } }
    }
    assert!(sharpened().interior(&[1, 2, 0, 9]).eq([-1, 0]));
}
