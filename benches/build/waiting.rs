//! The service in a release build, where every operation waits once: its build time, its size and its run time.

use crate::report::Report;
use crate::service::{self, Style};
use crate::{Package, compare, twin};
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

const SIZE: usize = 20;
const RUNS: usize = 5000;

const WAIT: &str = "struct Wait(bool);
impl Future for Wait {
    type Output = ();
    fn poll(mut self: std::pin::Pin<&mut Self>, cx: &mut std::task::Context<'_>) -> std::task::Poll<()> {
        cx.waker().wake_by_ref();
        if std::mem::replace(&mut self.0, true) { std::task::Poll::Ready(()) } else { std::task::Poll::Pending }
    }
}
fn finish(future: impl Future<Output = usize> + Send + 'static) -> usize {
    let (mut future, mut cx) = (Box::pin(future), std::task::Context::from_waker(std::task::Waker::noop()));
    loop {
        if let std::task::Poll::Ready(output) = std::hint::black_box(future.as_mut()).poll(&mut cx) { return output }
    }
}";

/// It installs its handlers anew for each run, as a server might for each request.
fn source(style: &Style) -> String {
    let items = service::without_main(style, SIZE, 0);
    let items = items.replace("{ key.len() }", "{ Wait(false).await; std::hint::black_box(key).len() }");
    let (work, answer) = ((style.wired)(SIZE), service::answer(SIZE));
    format!("{items}{WAIT}\nfn main() {{ for _ in 0..{RUNS} {{ assert_eq!(finish({work}), {answer}); }} }}")
}

fn binary(package: &Package) -> PathBuf {
    package.0.join("target/release").join(format!("subject{}", std::env::consts::EXE_SUFFIX))
}

fn run_time(package: &Package) -> io::Result<f64> {
    let start = Instant::now();
    let has_passed = Command::new(binary(package)).status()?.success();
    has_passed.then(|| start.elapsed().as_secs_f64()).ok_or_else(|| io::Error::other("the service failed"))
}

/// Prints the three rows.
pub fn compare_with_twin(report: &Report, ours: &Package, theirs: &Package) -> io::Result<()> {
    let name = "release build of a waiting service";
    if !report.wants(name) {
        return Ok(());
    }
    let build = |package: &Package, style| package.time("build --release", &source(style));
    compare(report, [name, "async-trait"], [&|| build(ours, &service::GRADED), &|| build(theirs, &twin::ASYNC_TRAIT)])?;
    let kilobytes = |package| binary(package).metadata().map(|file| file.len() as f64 / 1000.0);
    let (our_size, their_size) = (kilobytes(ours)?, kilobytes(theirs)?);
    let ratio = our_size / their_size;
    println!("| size of that waiting service | async-trait | {our_size:.0} kB | {their_size:.0} kB | {ratio:.2} |");
    compare(
        report,
        [&format!("{RUNS} runs of that waiting service"), "async-trait"],
        [&|| run_time(ours), &|| run_time(theirs)],
    )
}
