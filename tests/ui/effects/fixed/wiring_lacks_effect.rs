use graded::Subset;
use graded::prelude::*;

label!(Port: u16);
label!(Host: String);

type App = Effects![Ask<Port>, Ask<Host>];

fn wired<E: Subset<App>, A>(work: impl Eff<E, A>) -> A {
    work.sub::<App>().provide(Port, 80).provide(Host, "here".into()).run()
}

fn main() {
    assert_eq!(wired(ask(Host)), "here");
}
