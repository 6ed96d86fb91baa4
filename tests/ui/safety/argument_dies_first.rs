use graded::prelude::*;

#[effect]
trait Db {
    async fn query(text: &str);
}

fn main() {
    let _call;
    let text = String::new();
    _call = Db::query(&text);
}
