//! Where a declaration stands, and which declarations can be seen from a place.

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
    /// What is seen from nowhere.
    pub const NONE: Self = Self(u32::MAX - 2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Site {
    pub module: ModuleId,
    /// The number of its command in the module.
    pub position: u32,
    /// Whether no other module sees it.
    pub is_private: bool,
}

impl Site {
    pub fn start_of(module: ModuleId) -> Self {
        Site { module, position: 0, is_private: false }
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

#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    pub imported: Arc<FixedBitSet>,
    /// The last command that is seen, and the site of what is declared next.
    pub here: Site,
}

impl View {
    pub fn sees(&self, site: Site) -> bool {
        match site.module {
            ModuleId::RULES => true,
            module if module == self.here.module => site.position <= self.here.position,
            module => !site.is_private && self.imported.contains(module.index()),
        }
    }
}
