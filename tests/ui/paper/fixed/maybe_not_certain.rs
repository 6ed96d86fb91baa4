use graded::instances::maybe;

fn main() {
    maybe::just(1).value();
}
