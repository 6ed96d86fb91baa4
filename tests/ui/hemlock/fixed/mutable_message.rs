fn main() {
    let (sender, _receiver) = graded::message::channel();
    let _ = sender.send(vec![1]);
}
