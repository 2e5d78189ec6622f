//! What a package's `lakefile.toml` or `lakefile.lean` says about its libraries and dependencies.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result};

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Lakefile {
    src_dir: PathBuf,
    default_targets: Vec<String>,
    #[serde(rename = "lean_lib")]
    libraries: Vec<Library>,
    pub require: Vec<Required>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Library {
    name: String,
    src_dir: PathBuf,
    roots: Vec<String>,
    globs: Globs,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Globs {
    One(String),
    Many(Vec<String>),
}

impl Default for Globs {
    fn default() -> Self {
        Globs::Many(Vec::new())
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Required {
    pub name: String,
    /// Its folder, if it is not fetched.
    pub path: Option<PathBuf>,
}

/// The modules under `prefix`, whose files lie in `folder`.
pub(super) struct Root {
    pub folder: PathBuf,
    pub prefix: String,
    pub is_default: bool,
}

pub(super) fn has_lakefile(folder: &Path) -> bool {
    ["lakefile.lean", "lakefile.toml"].iter().any(|name| folder.join(name).is_file())
}

impl Lakefile {
    /// That of the package in `folder`; an empty one if it has none.
    pub fn of(folder: &Path) -> Result<Self> {
        if let Ok(text) = std::fs::read_to_string(folder.join("lakefile.lean")) {
            return Ok(Self::from_lean(&text));
        }
        let path = folder.join("lakefile.toml");
        let Ok(text) = std::fs::read_to_string(&path) else { return Ok(Self::default()) };
        toml::from_str(&text).map_err(|error| {
            let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start)];
            let line = 1 + memchr::memchr_iter(b'\n', before).count();
            Error::new(format!("{}:{line}: {}", path.display(), error.message()))
        })
    }

    /// A `lakefile.lean` is a program. This reads the declarations that are written out plainly.
    fn from_lean(text: &str) -> Self {
        let is_gap = |c: char| c.is_whitespace() || ",[]{}#«»".contains(c);
        let code = text.split("/-").enumerate().map(|(at, part)| match part.split_once("-/") {
            _ if at == 0 => part,
            found => found.map_or("", |(_, after)| after),
        });
        let lines = code.flat_map(str::lines).map(|line| line.split("--").next().unwrap_or(line));
        let words: Vec<&str> =
            lines.flat_map(|line| line.split(is_gap)).filter(|it| !it.is_empty()).collect();
        let plain = |at: usize| words.get(at).map_or("", |word| word.trim_matches('"')).to_owned();
        let (mut lakefile, mut target, mut is_default) = (Self::default(), "", false);
        for (at, &word) in words.iter().enumerate() {
            let library = lakefile.libraries.last_mut().filter(|_| target == "lean_lib");
            match (word, library) {
                ("default_target", _) => is_default = true,
                (
                    "package" | "lean_lib" | "lean_exe" | "script" | "target" | "def" | "abbrev",
                    _,
                ) => {
                    target = word;
                    lakefile
                        .default_targets
                        .extend(std::mem::take(&mut is_default).then(|| plain(at + 1)));
                    let library = Library { name: plain(at + 1), ..Library::default() };
                    lakefile.libraries.extend((word == "lean_lib").then_some(library));
                }
                ("require", _) => {
                    let name = at + if plain(at + 2) == "/" { 3 } else { 1 };
                    let is_path = plain(name + 1) == "from" && plain(name + 2) != "git";
                    let more = (name + 3..).step_by(2).take_while(|&at| plain(at) == "/");
                    let parts = more.map(|at| at + 1);
                    let path =
                        is_path.then(|| [name + 2].into_iter().chain(parts).map(plain).collect());
                    lakefile.require.push(Required { name: plain(name), path });
                    target = word;
                }
                ("srcDir", Some(library)) => library.src_dir = plain(at + 2).into(),
                ("srcDir", None) if target == "package" => lakefile.src_dir = plain(at + 2).into(),
                ("roots" | "globs", Some(library)) => {
                    let listed =
                        words.iter().skip(at + 2).take_while(|it| it.starts_with(['`', '.']));
                    library
                        .roots
                        .extend(listed.filter_map(|it| it.strip_prefix('`')).map(String::from));
                }
                _ => {}
            }
        }
        lakefile
    }

    /// The roots of its libraries. A package that declares none is one library.
    pub fn roots(&self, package: &Path) -> Vec<Root> {
        let folder = package.join(&self.src_dir);
        let is_target = |library: &Library| self.default_targets.contains(&library.name);
        let has_targets = self.libraries.iter().any(is_target);
        let mut roots = Vec::new();
        for library in &self.libraries {
            let globs = match &library.globs {
                Globs::One(glob) => std::slice::from_ref(glob),
                Globs::Many(globs) => globs,
            };
            roots.extend([&library.name].into_iter().chain(&library.roots).chain(globs).map(
                |name| Root {
                    folder: folder.join(&library.src_dir),
                    prefix: name.trim_end_matches(['.', '+', '*']).to_owned(),
                    is_default: is_target(library) || !has_targets,
                },
            ));
        }
        if roots.is_empty() {
            roots.push(Root { folder, prefix: String::new(), is_default: true });
        }
        roots
    }
}
