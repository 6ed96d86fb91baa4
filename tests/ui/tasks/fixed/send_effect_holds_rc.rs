use graded::prelude::*;

#[effect(send)]
trait Db {
    async fn count() -> u32;
}

struct Fake;

#[handler]
impl DbHandler for Fake {
    async fn count(&mut self) -> u32 {
        let rows = std::sync::Arc::new(3);
        tokio::task::yield_now().await;
        *rows
    }
}

#[tokio::main]
async fn main() {
    assert_eq!(Db::count().handle(Db, Fake).await, 3);
}
