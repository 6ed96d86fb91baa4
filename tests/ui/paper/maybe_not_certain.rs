use graded::instances::maybe;

fn main() {
    maybe::perhaps(Some(1)).value();
}
