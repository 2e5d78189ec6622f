//! Draws an e-graph in Graphviz's DOT language, with its labels in Lean's notation.

use std::fmt::Write;

use crate::lean::Printer;
use crate::rewrite::Workspace;
use crate::saturate::{DrawnNode, Picture};
use crate::term::{Kind, Term, sym};

const LEGEND: &str = "\
    Each frame is a class of equal terms. The bold frame holds the goal.\\l\
    Each box is an operation with its type. Its arrows lead to the classes that stand for each _, in order.\\l\
    The yellow boxes make up the result.\\l";

/// The operators whose first argument is the type that they work in.
const TYPED: [Term; 19] = {
    use sym::*;
    [ADD, SUB, MUL, DIV, MOD, MAX, MIN, EQ, NE, LT, LE, GT, GE, DVD, NEG, INV, ABS, POW, ITE]
};

/// Draws each e-class as a cluster, and each e-node as a box in it.
pub(crate) fn draw(workspace: &Workspace, picture: &Picture) -> String {
    let mut dot = format!(
        "digraph egraph {{\n  compound=true\n  fontname=\"sans-serif\"\n  fontsize=11\n  label=\"{LEGEND}\"\n  \
         node [shape=box, style=rounded, fontname=\"sans-serif\"]\n"
    );
    let mut arrows = String::new();
    let binders = binders(workspace, picture);
    for (class, nodes) in picture.classes.iter().enumerate() {
        let style = if class == picture.root { "bold" } else { "dotted" };
        let _ = writeln!(dot, "  subgraph cluster_{class} {{\n    label=\"\"\n    style={style}");
        for (index, DrawnNode { operator, operands, is_chosen }) in nodes.iter().enumerate() {
            let label = label(workspace, *operator, binders[class].as_deref().unwrap_or_default());
            let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            let (fill, stroke) = match is_chosen {
                true => (", style=\"rounded,filled\", fillcolor=gold", "penwidth=2"),
                false => ("", "color=gray60"),
            };
            let label = label.replace('\n', "\\n");
            let _ = writeln!(dot, "    n{class}_{index} [label=\"{label}\"{fill}]");
            for (position, &target) in (1..).zip(operands) {
                let _ = write!(arrows, "  n{class}_{index} -> n{target}_0 [{stroke}");
                if target != class {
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

/// For each class that the root leads to, the names of the binders around it, outermost first. The
/// labels of bound variables need these names.
fn binders(workspace: &Workspace, picture: &Picture) -> Vec<Option<Vec<String>>> {
    let mut found = vec![None; picture.classes.len()];
    let mut open = vec![(picture.root, Vec::new())];
    while let Some((class, names)) = open.pop() {
        if found[class].is_some() {
            continue;
        }
        for node in &picture.classes[class] {
            let mut inner = names.clone();
            if let [sym::LAMBDA | sym::FORALL, name, ..] = *workspace.terms.items(node.operator) {
                inner.push(workspace.terms.text(name).to_owned());
            }
            open.extend(node.operands.iter().map(|&operand| (operand, inner.clone())));
        }
        found[class] = Some(names);
    }
    found
}

/// The operator, with its type on a second line.
fn label(workspace: &Workspace, operator: Term, binders: &[String]) -> String {
    let terms = &workspace.terms;
    let show =
        |term| Printer::new(terms, &workspace.theory.signatures).under(binders).plain().show(term);
    match (terms.kind(operator), terms.items(operator)) {
        (Kind::Var(index), _) if index as usize >= binders.len() => "a bound variable".into(),
        (_, &[sym::CAST, from, to, _]) => format!("↑_\n{} → {}", show(from), show(to)),
        (_, &[sym::NUMERAL, digits, ty]) => format!("{} : {}", terms.text(digits), show(ty)),
        (_, &[sym::SUM, ty, ..]) => format!("Finset.sum _ _\nin {}", show(ty)),
        (_, &[sym::PRODUCT, ty, ..]) => format!("Finset.prod _ _\nin {}", show(ty)),
        (_, &[sym::EXISTS, ty, _]) => format!("Exists _\nin {}", show(ty)),
        (_, &[head, ty, ..]) if TYPED.contains(&head) => {
            format!("{}\nin {}", show(operator), show(ty))
        }
        _ => show(operator),
    }
}
