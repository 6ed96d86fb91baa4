use graded::prelude::*;

#[effect]
trait Db {
    async fn query(text: &str);
}

fn main() {
    let text = String::new();
    let _call;
    _call = Db::query(&text);
}
