use graded::prelude::*;

mod directory {
    use graded::prelude::*;
    use graded::{Protect, Protected, Subset, effects::from_fn};

    #[effect]
    pub trait Directory {
        fn lookup();
    }

    pub struct Key(());
    pub type Request = Effects![Protected<Directory, Key>];

    pub fn lookup() -> impl Eff<Request, ()> {
        Directory::lookup().seal::<Directory, _>(Key(()))
    }

    pub fn serve<E: Subset<Request>>(request: impl Eff<E, ()>) {
        request.sub::<Request>().unseal::<Directory, _>(Key(())).handle(Directory, from_fn(|| ())).run();
    }
}

trait Inside {
    type Effect;
}

impl<X, Key> Inside for graded::set::One<graded::Protected<X, Key>> {
    type Effect = X;
}

fn main() {
    let stolen = <directory::Request as Inside>::Effect::lookup();
    drop(stolen);
    directory::serve(directory::lookup());
}
