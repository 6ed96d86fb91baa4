//! The service of `tests/limits`, written with async-trait.

use crate::programs::each;
use crate::service::{Style, has_middleware, operations};

pub const ASYNC_TRAIT: Style = Style {
    prelude: |size| {
        let fields = each(size, " ", |part| format!("p{part}: Box<dyn Part{part}>,"));
        format!("use async_trait::async_trait; struct Real; struct Around<T>(T); struct App {{ {fields} }}")
    },
    part: |part| {
        let (declared, served) = (operations(|_| ";".into()), operations(|_| "{ key.len() }".into()));
        format!(
            "#[async_trait] trait Part{part}: Send + Sync {{ {declared} }} #[async_trait] impl Part{part} for Real {{ {served} }}"
        )
    },
    middleware: |part| {
        let passed_on = operations(|n| format!("{{ self.0.op{n}(key).await }}"));
        format!("#[async_trait] impl<T: Part{part}> Part{part} for Around<T> {{ {passed_on} }}")
    },
    signature: |name, _| format!("async fn {name}(app: &App, key: &str) -> Result<usize, String>"),
    operation: |part, n| format!("app.p{part}.op{n}(key).await"),
    call: |name| format!("{name}(app, key).await?"),
    raise: "return Err(n.to_string())",
    success: "Ok",
    wired: |size| {
        let handler = |part| if has_middleware(part) { "Around(Real)" } else { "Real" };
        let fields = each(size, " ", |part| format!("p{part}: Box::new({}),", handler(part)));
        format!("async {{ top(&App {{ {fields} }}, \"k\").await.unwrap() }}")
    },
};
