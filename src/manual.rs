//! Compiles and runs every snippet of the README and of `docs/`.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    tutorial: "docs/tutorial.md",
    effects: "docs/effects.md",
    bodies: "docs/bodies.md",
    polymorphism: "docs/polymorphism.md",
    io: "docs/io.md",
    asynchronous: "docs/async.md",
    control: "docs/control.md",
    hemlock: "docs/hemlock.md",
    paper: "docs/paper.md",
    new_monad: "docs/new-monad.md",
    errors: "docs/errors.md",
    limits: "docs/limits.md",
}
