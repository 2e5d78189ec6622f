//! The commands of `tests/cases`, each with the output that it must give.
//!
//! `TRYCMD=overwrite cargo test cases` records the outputs; read the difference before keeping it.

fn run(folder: &str) {
    trycmd::TestCases::new().case(format!("tests/cases/{folder}/*.trycmd"));
}

#[test]
fn engine() {
    run("engine");
}

#[test]
fn lean() {
    run("lean");
}

#[test]
fn rules() {
    run("rules");
}

#[test]
fn tactics() {
    run("tactics");
}

#[test]
fn corpus() {
    run("corpus");
}

#[test]
fn audit() {
    run("audit");
}
