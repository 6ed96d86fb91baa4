//! Polymorphic functions, stencils, categories and tracked I/O.

use crate::report::Report;
use crate::wc::counts::{CHUNK, Counts};
use crate::wc::program::{Current, Unreadable, count};
use graded::category::{Allow, Hlt, Mut, Os, halt_unless, mark};
use graded::instances::stencil::{Boundary, Stencil, Symm, ix};
use graded::os::{Real, WithIo};
use graded::prelude::*;
use graded::typenum::{N1, P1, U1, Z0};
use std::hint::black_box;
use std::io::Read;

label!(Total: u64);

const ITEMS: u64 = 1_000_000;

fn polymorphic_map(report: &Report) {
    let items: Vec<u64> = (0..ITEMS / 100).collect();
    let add = |total: &mut u64, n: u64| {
        *total += black_box(n);
        *total
    };
    let graded =
        || graded::combinators::map(&items, |&n| modify(Total, move |total| add(total, n))).with_state(Total, 0).run();
    let by_hand = || {
        let (mut total, mut outputs) = (0, Vec::with_capacity(items.len()));
        for &n in &items {
            outputs.push(add(&mut total, n));
        }
        (outputs, total)
    };
    report.compare(["polymorphic map", "plain loop"], ITEMS, || repeat(100, graded), || repeat(100, by_hand));
}

fn repeat<A>(times: usize, job: impl Fn() -> A) -> Option<A> {
    (0..times).fold(None, |_, _| Some(black_box(job())))
}

fn parallel_map(report: &Report) {
    use rayon::iter::{IntoParallelIterator, ParallelIterator};

    #[inline(never)]
    fn churn(seed: u64, factor: u64) -> u64 {
        (0..500).fold(seed, |n, _| n.wrapping_mul(factor).rotate_left(7))
    }

    let (items, factor) = (0..50_000_u64, black_box(0x9e37_79b9));
    report.compare(
        ["`par_map`", "rayon"],
        items.end,
        || {
            graded::parallel::par_map(items.clone(), |n| get(Total).map(move |factor| churn(n, factor)))
                .with_state(Total, factor)
                .run()
                .0
        },
        || items.clone().into_par_iter().map(|n| churn(n, factor)).collect(),
    );
}

fn local_mean() -> impl Stencil<f32, Symm<U1>, f32> {
    do_! { a <- ix(N1::new()); b <- ix(Z0); c <- ix(P1::new()); pure((a + b + c) / 3.0) }
}

fn stencil(report: &Report) {
    let cells: Vec<f32> = (0..ITEMS).map(|n| (n % 1000) as f32).collect();
    let by_hand = || {
        let cells = black_box(&cells[..]);
        let mean = |a: f32, b: f32, c: f32| (a + b + c) / 3.0;
        let (mut means, last) = (Vec::with_capacity(cells.len()), cells.len() - 1);
        means.push(mean(cells[0], cells[0], cells[1]));
        means.extend(cells.windows(3).map(|window| mean(window[0], window[1], window[2])));
        means.push(mean(cells[last - 1], cells[last], cells[last]));
        means
    };
    let graded = || local_mean().apply(black_box(&cells), &Boundary::Clamp);
    report.compare(
        ["stencil over a million `f32`", "windowed loop"],
        20 * ITEMS,
        || repeat(20, graded),
        || repeat(20, by_hand),
    );
}

fn categories(report: &Report) {
    #[inline(never)]
    #[effectful(Os, Mut, Hlt)]
    fn marked(n: u64) -> u64 {
        mark(Os).perform();
        mark(Mut).perform();
        halt_unless(n < u64::MAX, "too large").perform();
        n ^ 1
    }

    #[inline(never)]
    fn plain(n: u64) -> u64 {
        assert!(n < u64::MAX, "too large");
        n ^ 1
    }

    let calls = 10 * ITEMS;
    report.compare(
        ["call with three categories", "plain call"],
        calls,
        || (0..calls).map(|n| marked(black_box(n)).allow::<Effects![Os, Mut, Hlt]>().run()).sum::<u64>(),
        || (0..calls).map(|n| plain(black_box(n))).sum(),
    );
}

fn word_count(report: &Report) -> std::io::Result<()> {
    const NAME: &str = "`wc` on 100 MB";
    if !report.wants(NAME) {
        return Ok(());
    }
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, "each line has 25 bytes :\n".repeat(4_000_000))?;
    let by_hand = || {
        let (mut file, mut buffer, mut counts) = (file.reopen().ok()?, vec![0; CHUNK], Counts::default());
        loop {
            match file.read(&mut buffer).ok()? {
                0 => return Some(counts),
                length => counts.add(&buffer[..length]),
            }
        }
    };
    let graded = || {
        let counted = count(file.path().as_os_str()).with_io(Real::new()).with_state(Current, Counts::default());
        counted.catch(Unreadable).run().ok().map(|((), counts)| counts)
    };
    report.compare([NAME, "no effects"], 100 * ITEMS, graded, by_hand);
    Ok(())
}

pub fn run(report: &Report) {
    polymorphic_map(report);
    parallel_map(report);
    stencil(report);
    categories(report);
    word_count(report).expect("the temporary file can be written");
}
