//! Where a declaration stands, and which declarations a goal can see.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

/// A module of a project, by its position in the order of imports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct ModuleId(pub u32);

impl ModuleId {
    /// The bundled rules and the files of rules, which are seen from everywhere.
    pub const RULES: Self = Self(u32::MAX);
    /// A file of goals that is no module of the project.
    pub const GOALS: Self = Self(u32::MAX - 1);
    /// A module that no goal sees. Moving a lemma there removes it.
    pub const NONE: Self = Self(u32::MAX - 2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a declaration stands: its module, and its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Site {
    pub module: ModuleId,
    /// The number of its command in the module.
    pub position: u32,
    pub visibility: Visibility,
}

/// Which of the files that import a module see one of its declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Visibility {
    Public,
    /// Only those that say `import all`.
    Private,
    /// For the rule or the instance that a private declaration makes: also the files that do not
    /// say `module`, since Lean gives those all the attributes of their imports.
    PrivateAttribute,
}

impl Site {
    pub fn start_of(module: ModuleId) -> Self {
        Site { module, position: 0, visibility: Visibility::Public }
    }

    pub fn is_in_project(self) -> bool {
        self.module < ModuleId::NONE
    }

    pub fn is_rule(self) -> bool {
        self.module == ModuleId::RULES
    }
}

impl Default for Site {
    fn default() -> Self {
        Self::start_of(ModuleId::RULES)
    }
}

/// What the imports of a file show it.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Imported {
    pub modules: FixedBitSet,
    /// The modules whose private declarations it sees too.
    pub with_private: FixedBitSet,
    /// Whether the file says `module`.
    pub is_module: bool,
}

impl Imported {
    fn shows(&self, site: Site) -> bool {
        let modules = match site.visibility {
            Visibility::Public => &self.modules,
            Visibility::PrivateAttribute if !self.is_module => &self.modules,
            Visibility::Private | Visibility::PrivateAttribute => &self.with_private,
        };
        modules.contains(site.module.index())
    }
}

/// The declarations that can be seen from one site.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    pub imported: Arc<Imported>,
    /// The last command that is seen, and the site of what is declared next.
    pub here: Site,
}

impl View {
    pub fn sees(&self, site: Site) -> bool {
        match site.module {
            ModuleId::RULES => true,
            module if module == self.here.module => site.position <= self.here.position,
            _ => self.imported.shows(site),
        }
    }
}
