//! Draws an e-graph in Graphviz's DOT language.

use std::fmt::Write;

use egg::Id;

use super::extract::extract;
use super::graph::{self, Graph};
use crate::exchange;
use crate::term::Kind;

/// One box a class, with the nodes of the term extracted from `root` filled.
pub(super) fn draw(graph: &mut Graph, root: Id) -> String {
    let choices = extract(graph, root).map(|(_, choices)| choices).unwrap_or_default();
    let (graph, terms) = (&*graph, &graph.analysis.workspace.terms);
    // A class goes by its oldest e-node.
    let name = |class: Id| graph::nodes(graph, class).fold(class, |oldest, (id, _)| oldest.min(id));
    let mut classes: Vec<_> = graph.classes().collect();
    classes.sort_by_key(|class| name(class.id));

    let mut dot =
        String::from("digraph egraph {\n  compound=true\n  node [shape=box, style=rounded]\n");
    let mut arrows = String::new();
    for class in classes {
        let chosen = choices.of(graph, class.id);
        let style = if class.id == graph.find(root) { "bold" } else { "dotted" };
        let _ = writeln!(dot, "  subgraph cluster_{} {{\n    style={style}", name(class.id));
        for (id, node) in graph::nodes(graph, class.id) {
            let label = match terms.kind(node.operator) {
                Kind::Var(index) => format!("bound {index}"),
                _ => exchange::show(terms, node.operator),
            };
            let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            let (fill, stroke) = match chosen == Some(id) {
                true => (", style=\"rounded,filled\", fillcolor=gold", "penwidth=2"),
                false => ("", "color=gray60"),
            };
            let _ = writeln!(dot, "    n{id} [label=\"{label}\"{fill}]");
            let operands = &node.operands;
            for (position, &operand) in (1..).zip(operands) {
                let target = name(operand);
                let _ = write!(arrows, "  n{id} -> n{target} [{stroke}");
                if target != name(class.id) {
                    let _ = write!(arrows, ", lhead=cluster_{target}");
                }
                if operands.len() > 1 {
                    let _ = write!(arrows, ", taillabel=\"{position}\", fontsize=9");
                }
                arrows.push_str("]\n");
            }
        }
        dot.push_str("  }\n");
    }
    dot + &arrows + "}\n"
}
