use graded::effects::Handle;
use graded::prelude::*;

#[effect]
trait Db {
    async fn query();
}

struct Pool;

#[handler]
impl DbHandler for Pool {
    async fn query(&mut self) {}
}

fn main() {
    let mut pool = Pool;
    let _future;
    _future = Handle::handle(Db::query(), Db, &mut pool);
}
