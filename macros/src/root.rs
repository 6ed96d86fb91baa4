//! The name under which the user's crate depends on `graded`.
//!
//! `proc-macro-crate` answers this too, but its TOML parser would add seconds to every clean build.
//! A rename always has `package = "graded"` on one line, so a line scan finds it.

use crate::tokens::append_segment;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use std::cell::RefCell;
use std::path::{Path, PathBuf};

const PACKAGE: &str = "graded";

/// Interpolates as the path of the library.
pub const GRADED: Root = Root;

/// The type of [`GRADED`].
pub struct Root;

thread_local! {
    /// The directory of the crate being compiled, and its name for the library.
    static KNOWN: RefCell<(Option<PathBuf>, String)> = RefCell::new((None, PACKAGE.to_owned()));
}

/// Finds the name before an expansion. An editor keeps one macro server for all crates.
pub fn locate() {
    let directory = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    KNOWN.with_borrow_mut(|known| {
        if known.0 != directory {
            let name = directory.as_deref().map_or_else(|| PACKAGE.to_owned(), dependency_name);
            *known = (directory, name);
        }
    });
}

impl Root {
    /// The path, for an expression whose errors belong at `span`.
    pub fn at(&self, span: Span) -> TokenStream {
        let mut path = TokenStream::new();
        self.append_to(&mut path, span);
        path
    }

    /// As [`at`](Self::at), at the end of `tokens`.
    pub fn append_to(&self, tokens: &mut TokenStream, span: Span) {
        KNOWN.with_borrow(|(_, name)| append_segment(tokens, name, span));
    }
}

impl ToTokens for Root {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.append_to(tokens, Span::call_site());
    }
}

/// Looks in the crate's manifest, then in those above it for a rename that it inherits.
fn dependency_name(directory: &Path) -> String {
    let mut manifests =
        directory.ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next().unwrap_or_default();
    let is_inherited = |name: &String| entries(&own).any(|(key, line)| key == *name && line.contains("workspace=true"));
    renamed(&own)
        .or_else(|| manifests.filter_map(|manifest| renamed(&manifest)).find(is_inherited))
        .map(|name| name.replace('-', "_"))
        .filter(|name| syn::parse_str::<Ident>(name).is_ok())
        .unwrap_or_else(|| PACKAGE.to_owned())
}

fn renamed(manifest: &str) -> Option<String> {
    let rename = format!("package=\"{PACKAGE}\"");
    entries(manifest).find_map(|(key, line)| line.contains(&rename).then_some(key))
}

/// Each line of a dependency table, without spaces or comment, and the dependency that it is about.
fn entries(manifest: &str) -> impl Iterator<Item = (String, String)> {
    let (mut table, mut inline) = (String::new(), None);
    manifest.lines().filter_map(move |line| {
        let code = line.split('#').next().unwrap_or_default();
        let line: String = code.replace('\'', "\"").split_whitespace().collect();
        if line.starts_with('[') && !line.contains(',') {
            table = line.trim_matches(['[', ']']).to_owned();
            return None;
        }
        let key = match table.rsplit_once("dependencies")? {
            (_, "") => inline.take().unwrap_or_else(|| line.split(['=', '.']).next().unwrap_or_default().to_owned()),
            (_, name) => name.trim_start_matches('.').to_owned(),
        };
        let was_open = !line.starts_with(&key) && table.ends_with("dependencies");
        if (was_open || line.contains('{')) && !line.contains('}') {
            inline = Some(key.clone());
        }
        Some((key.replace('"', ""), line))
    })
}

#[cfg(test)]
mod tests {
    use super::{dependency_name, renamed};

    #[test]
    fn finds_every_spelling_of_a_rename() {
        for manifest in [
            "[dependencies]\nserde = \"1\"\nfx = { package = \"graded\", version = \"0.1\" }",
            "\u{feff}[package]\r\n[dev-dependencies]\r\n\"fx\"={version='0.1',package='graded'} # effects\r\n",
            "[dependencies.fx]\nversion = \"0.1\"\npackage = \"graded\"",
            "[target.'cfg(unix)'.dependencies]\nfx.version = \"0.1\"\nfx.package = \"graded\"",
            "[dependencies]\nlog = {\n  version = \"0.4\",\n}\nfx = {\n  version = \"0.1\",\n  package = \"graded\",\n}",
        ] {
            assert_eq!(renamed(manifest).as_deref(), Some("fx"), "{manifest}");
        }
    }

    #[test]
    fn ignores_what_is_not_a_rename() {
        for manifest in [
            "[dependencies]\ngraded = \"0.1\"\n# fx = { package = \"graded\" }",
            "[dependencies]\nmacros = { package = \"graded-macros\" }",
            "[package.metadata]\npackage = \"graded\"",
        ] {
            assert_eq!(renamed(manifest), None, "{manifest}");
        }
    }

    #[test]
    fn follows_a_rename_into_the_workspace_only_if_it_is_inherited() -> std::io::Result<()> {
        let workspace = tempfile::tempdir()?;
        let member = workspace.path().join("member");
        std::fs::create_dir(&member)?;
        std::fs::write(
            workspace.path().join("Cargo.toml"),
            "[workspace.dependencies]\nmy-fx = { package = \"graded\" }",
        )?;
        for (dependency, name) in [("my-fx.workspace = true", "my_fx"), ("graded = \"0.1\"", "graded")] {
            std::fs::write(member.join("Cargo.toml"), format!("[dependencies]\n{dependency}"))?;
            assert_eq!(dependency_name(&member), name);
        }
        Ok(())
    }
}
