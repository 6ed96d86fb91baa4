fn main() {
    consumer::check();
}
