//! How the declarations of the prelude compare with those of a project, such as Mathlib.

use serde::Serialize;

use crate::theory::signatures::{Constant, Signatures};

/// The names of the prelude's constants, by what the project says of them.
#[derive(Debug, Default, Serialize)]
pub(crate) struct PreludeReport {
    /// The project declares them with the same values and types.
    pub agree: Vec<String>,
    /// The same, but with the implicit values in another order. That matters only after `@`.
    pub reordered: Vec<String>,
    /// The project declares them with other values or types, or in a way that was not read.
    pub differ: Vec<String>,
    /// The project does not declare them: they are Lean's own, or of another version.
    pub absent: Vec<String>,
}

impl PreludeReport {
    /// Compares the `prelude` alone with the `project` that was loaded on top of it.
    pub fn new(prelude: &Signatures, project: &Signatures) -> Self {
        let mut report = PreludeReport::default();
        let order = |it: &Constant| match &it.restated {
            Some(restated) => restated.positions.clone(),
            None => (0..it.values().count()).collect(),
        };
        let mut constants: Vec<&Constant> = prelude.constants().collect();
        constants.sort_by_key(|constant| &constant.name);
        for constant in constants {
            let name = project.name(&constant.name, project.view()).filter(|it| !it.site.is_rule());
            let list = match name.map(|name| project.constant(name)) {
                None => &mut report.absent,
                Some(Some(own)) if own.head == constant.head && own.is_of_project => {
                    if order(own) == order(constant) {
                        &mut report.agree
                    } else {
                        &mut report.reordered
                    }
                }
                Some(_) => &mut report.differ,
            };
            list.push(constant.name.clone());
        }
        report
    }
}
