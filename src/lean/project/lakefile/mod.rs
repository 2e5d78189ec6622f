//! What a `lakefile.toml` or a `lakefile.lean` says about a package's modules and dependencies.
//!
//! The fields and their defaults are those of `Lake/Config/*.lean` in Lean's source.

mod program;

use std::path::PathBuf;

use serde::Deserialize;

/// The configuration of one package. It deserializes from a `lakefile.toml`.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Lakefile {
    pub src_dir: PathBuf,
    /// Where the packages are fetched to, if not to `.lake/packages`.
    pub packages_dir: Option<PathBuf>,
    default_targets: Vec<Name>,
    #[serde(rename = "lean_lib")]
    libraries: Vec<Target>,
    #[serde(rename = "lean_exe")]
    executables: Vec<Target>,
    pub require: Vec<Required>,
    #[serde(flatten)]
    options: Options,
    /// The fields of a `lakefile.lean` whose values are computed, each with its line.
    #[serde(skip)]
    pub computed: Vec<(usize, String)>,
}

/// A name of Lean without its quotes: `«my-lib»` is `my-lib`, as its folder is called.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Name(pub String);

impl From<String> for Name {
    fn from(written: String) -> Self {
        Name(written.replace(['«', '»'], ""))
    }
}

/// A library or an executable.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Target {
    name: Name,
    src_dir: PathBuf,
    /// The roots of a library. By default it has one, of its own name.
    roots: Option<Vec<Name>>,
    /// The main module of an executable. By default it has the executable's name.
    root: Option<Name>,
    globs: Globs,
    #[serde(flatten)]
    options: Options,
}

#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "`globs` must be a string or an array of strings")]
enum Globs {
    One(Glob),
    Many(Vec<Glob>),
}

impl Default for Globs {
    fn default() -> Self {
        Globs::Many(Vec::new())
    }
}

/// A set of modules.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(from = "String")]
enum Glob {
    /// `A`: that module alone.
    One(Name),
    /// `A.+`: the modules whose names start with `A.`.
    Submodules(Name),
    /// `A.*`: those, and `A` itself.
    AndSubmodules(Name),
    /// Every module, for a package that declares no target.
    All,
}

impl From<String> for Glob {
    fn from(written: String) -> Self {
        match written.rsplit_once('.') {
            Some((name, "+")) => Glob::Submodules(name.to_owned().into()),
            Some((name, "*")) => Glob::AndSubmodules(name.to_owned().into()),
            _ => Glob::One(written.into()),
        }
    }
}

impl Glob {
    fn matches(&self, module: &str) -> bool {
        let is_below = |name: &str| module.strip_prefix(name).is_some_and(|it| it.starts_with('.'));
        match self {
            Glob::One(Name(name)) => module == name,
            Glob::Submodules(Name(name)) => is_below(name),
            Glob::AndSubmodules(Name(name)) => module == name || is_below(name),
            Glob::All => true,
        }
    }
}

/// What a package or a target tells Lean. Only `autoImplicit` bears on what a statement means.
#[derive(Debug, Default, Deserialize)]
#[serde(from = "TomlOptions")]
struct Options {
    auto_implicit: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct TomlOptions {
    /// A table, or an array of tables with a `name` and a `value`.
    lean_options: serde_json::Value,
    more_lean_args: Vec<String>,
    weak_lean_args: Vec<String>,
}

const AUTO_IMPLICIT: &str = "autoImplicit";

/// The value that an argument such as `-DautoImplicit=false` gives that option.
fn auto_implicit_in(argument: &str) -> Option<bool> {
    let (name, value) = argument.trim_start_matches("-D").split_once('=')?;
    (name.trim().trim_start_matches("weak.") == AUTO_IMPLICIT).then(|| value.trim() == "true")
}

impl From<TomlOptions> for Options {
    fn from(TomlOptions { lean_options, more_lean_args, weak_lean_args }: TomlOptions) -> Self {
        let listed = lean_options.as_array().into_iter().flatten();
        let listed = listed.filter(|it| it["name"] == AUTO_IMPLICIT).map(|it| &it["value"]);
        let keyed = [&lean_options["weak"][AUTO_IMPLICIT], &lean_options[AUTO_IMPLICIT]];
        let options = listed.chain(keyed).filter_map(serde_json::Value::as_bool);
        let arguments = weak_lean_args.iter().chain(&more_lean_args);
        Options {
            auto_implicit: options.chain(arguments.filter_map(|it| auto_implicit_in(it))).last(),
        }
    }
}

/// A package that another one requires.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Required {
    pub name: Name,
    path: Option<PathBuf>,
    sub_dir: Option<PathBuf>,
    /// The longer way to write the two fields above.
    source: Option<RequiredSource>,
    /// Whether it is required only under a condition, such as `meta if … then`.
    #[serde(skip)]
    pub is_conditional: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct RequiredSource {
    dir: Option<PathBuf>,
    sub_dir: Option<PathBuf>,
}

impl Required {
    /// Its folder, relative to the package that requires it. A package that is fetched has none.
    pub fn path(&self) -> Option<&PathBuf> {
        self.path.as_ref().or_else(|| self.source.as_ref()?.dir.as_ref())
    }

    /// The folder of a fetched repository that holds the package.
    pub fn sub_dir(&self) -> Option<&PathBuf> {
        self.sub_dir.as_ref().or_else(|| self.source.as_ref()?.sub_dir.as_ref())
    }
}

/// The modules of one target.
pub(crate) struct Sources {
    /// The folder that their names start from, relative to the package.
    pub folder: PathBuf,
    globs: Vec<Glob>,
    /// Whether text without imports sees them.
    pub is_default: bool,
    pub auto_implicit: bool,
}

impl Sources {
    pub fn has(&self, module: &str) -> bool {
        self.globs.iter().any(|glob| glob.matches(module))
    }
}

impl Lakefile {
    /// The modules of each library, and then of each executable. A package that declares neither is
    /// one library.
    pub fn sources(&self) -> Vec<Sources> {
        let is_target = |target: &Target| self.default_targets.contains(&target.name);
        let has_default_library = self.libraries.iter().any(is_target);
        let sources = |target: &Target, globs, is_default| Sources {
            folder: self.src_dir.join(&target.src_dir),
            globs,
            is_default,
            auto_implicit: (target.options.auto_implicit.or(self.options.auto_implicit))
                .unwrap_or(true),
        };
        let libraries = self.libraries.iter().map(|library| {
            sources(library, library.library_globs(), is_target(library) || !has_default_library)
        });
        let executables = self.executables.iter().map(|executable| {
            let root = executable.root.as_ref().unwrap_or(&executable.name);
            sources(executable, vec![Glob::One(root.clone())], self.libraries.is_empty())
        });
        let mut all: Vec<Sources> = libraries.chain(executables).collect();
        if all.is_empty() {
            all.push(sources(&Target::default(), vec![Glob::All], true));
        }
        all
    }
}

impl Target {
    /// The modules of a library, as in Lake's `isLocalModule`: its globs, and all below its roots.
    fn library_globs(&self) -> Vec<Glob> {
        let roots = self.roots.as_deref().unwrap_or(std::slice::from_ref(&self.name));
        let globs = match &self.globs {
            Globs::One(glob) => std::slice::from_ref(glob),
            Globs::Many(globs) => globs,
        };
        roots.iter().cloned().map(Glob::AndSubmodules).chain(globs.iter().cloned()).collect()
    }
}
