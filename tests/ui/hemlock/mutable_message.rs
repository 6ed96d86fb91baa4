fn main() {
    let (sender, _receiver) = graded::message::channel();
    let _ = sender.send(vec![std::sync::Mutex::new(1)]);
}
