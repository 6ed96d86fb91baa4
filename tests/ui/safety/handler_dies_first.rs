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
    let _future;
    let mut pool = Pool;
    _future = Handle::handle(Db::query(), Db, &mut pool);
}
