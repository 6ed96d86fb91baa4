use graded::task::Timer;

fn main() {
    _ = Timer::sleep(Default::default()).with_runtime(graded::task::Tokio::new());
}
