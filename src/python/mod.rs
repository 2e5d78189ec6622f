//! The native part of the Python module. `python/uncast` gives it its interface and its types.
//!
//! Results are passed as the JSON that the command writes, so the two cannot drift apart.

mod batch;
mod interrupt;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;

use crate::analysis::dedupe;
use crate::engine::{Engine, NumberType, Options, directed_name};
use crate::input::{Change, Input, Rules, UsedTheorems, edited};
use crate::session::normalized::Solved;
use crate::session::statement::Policy;
use crate::session::{Answers, Session};
use batch::{Batch, SessionPool};
use interrupt::{Interrupt, interruptible};

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{RuleSet, command};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// Runs the `uncast` command with these arguments, and gives its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status =
            crate::cli::exit_status([OsString::from("uncast")].into_iter().chain(arguments));
        // Python ends the process, and knows nothing of Rust's buffer.
        _ = std::io::stdout().flush();
        status
    })
}

/// Rules, with the sessions that have worked under them.
#[pyclass(frozen, module = "uncast._native")]
struct RuleSet {
    rules: Rules,
    sessions: Arc<SessionPool>,
}

/// The keywords of a call.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    engine: String,
    proof: bool,
    check: bool,
    why: bool,
    lemmas: Vec<String>,
    arithmetic: bool,
    to: Option<String>,
    write_assumed: bool,
    break_proofs: bool,
}

/// For each text, an answer for each of its goals.
type ByText<T> = PyResult<Vec<Vec<T>>>;

fn value_error(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

fn json(record: &impl Serialize) -> String {
    // Serializing fails only for a map whose keys are not strings, and no record has such a map.
    serde_json::to_string(record).unwrap_or_default()
}

/// Loads a project in a thread pool of its own. A forked process does not inherit the threads of
/// rayon's global pool.
fn project_rules(folder: &Path, bundled: bool, interrupt: &Interrupt) -> PyResult<Rules> {
    let pool =
        rayon::ThreadPoolBuilder::new().stack_size(crate::limits::THREAD_STACK_BYTES).build();
    let progress = |_, _| {
        if interrupt.is_raised() {
            // This ends the loading thread without a message.
            std::panic::resume_unwind(Box::new(()));
        }
    };
    let loaded = pool.map_err(value_error)?.install(|| Rules::load_project(folder, &progress));
    let (rules, _) = loaded.map_err(value_error)?;
    Ok(if bundled { rules } else { rules.without_bundled_lemmas() })
}

#[pymethods]
impl RuleSet {
    /// `files` holds the name and the contents of each file of rules.
    #[new]
    fn new(
        py: Python,
        bundled: bool,
        files: Vec<(String, Vec<u8>)>,
        project: Option<PathBuf>,
    ) -> PyResult<Self> {
        interruptible(py, move |interrupt| {
            let mut rules = match project {
                Some(folder) => project_rules(&folder, bundled, &interrupt)?,
                None if bundled => Rules::bundled(),
                None => Rules::empty(),
            };
            for (name, bytes) in &files {
                rules.load(name, &bytes[..]).map_err(value_error)?;
            }
            rules.add_prelude();
            Ok(Self { rules, sessions: Arc::default() })
        })?
    }

    fn skipped(&self) -> Vec<(&str, String)> {
        self.rules.skipped().map(|(name, error)| (name, error.to_string())).collect()
    }

    fn normalize(&self, py: Python, batch: Batch, request: Request) -> ByText<String> {
        let options = self.options(request)?;
        self.run(py, batch, move |session, input| json(&session.normalize(input, &options)))
    }

    /// Returns each text with its goals rewritten.
    fn rewrite(&self, py: Python, batch: Batch, request: Request) -> PyResult<Vec<Option<String>>> {
        let trusts_guesses = request.write_assumed;
        let breaks_proofs = request.break_proofs;
        let options = self.options(request)?;
        let texts = batch.texts();
        let edits = self.run(py, batch, move |session, input| {
            let policy = Policy { trusts_guesses, breaks_proofs, used: &UsedTheorems::default() };
            let change = session.open_naming(input, options.extra_names(), |workspace, read| {
                let solved = Solved::new(workspace, read, &options)?;
                Ok(solved.statement(workspace, input, &options).map(|it| it.change(input, &policy)))
            });
            if let Ok(Some(Ok(Change::Edit(edits)))) = change { edits } else { Vec::new() }
        })?;
        let pairs = texts.into_iter().zip(edits);
        Ok(pairs.map(|(text, edits)| Some(edited(&text?, &edits.concat()))).collect())
    }

    fn prove(&self, py: Python, batch: Batch, request: Request) -> ByText<String> {
        let options = self.options(request)?;
        self.run(py, batch, move |session, input| json(&session.prove(input, &options)))
    }

    fn audit(&self, py: Python, batch: Batch, request: Request) -> ByText<String> {
        self.options(request)?;
        self.run(py, batch, |session, input| json(&crate::audit(session, input)))
    }

    fn fingerprint(&self, py: Python, batch: Batch, request: Request) -> ByText<Option<String>> {
        let options = self.options(request)?;
        self.run(py, batch, move |session, input| {
            let found = session.open_as_read(input, Answers::Skip, |workspace, read, _| {
                dedupe::fingerprint(workspace, input, read, &options)
            });
            found.ok().map(|fingerprint| fingerprint.to_string())
        })
    }
}

impl RuleSet {
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        batch: Batch,
        work: impl Fn(&mut Session, &Input) -> T + Send + Sync + 'static,
    ) -> ByText<T> {
        let rules = self.rules.clone();
        let sessions = self.sessions.clone();
        interruptible(py, move |interrupt| batch.run(&rules, &sessions, &interrupt, work))
    }

    /// Checks the keywords of a call, and turns them into options.
    fn options(&self, request: Request) -> PyResult<Options> {
        let Request { engine, proof, check, why, lemmas, arithmetic, to, .. } = request;
        let engine = match &*engine {
            "egraph" => Engine::EGraph,
            "staged" => Engine::Staged,
            "push" => Engine::Push,
            _ => {
                return Err(value_error(format!(
                    "`{engine}` is not an engine: give `egraph` or `staged`"
                )));
            }
        };
        let to = match to.as_deref() {
            None => None,
            Some("ℤ" | "Int") => Some(NumberType::Int),
            Some("ℚ" | "Rat") => Some(NumberType::Rat),
            Some("ℝ" | "Real") => Some(NumberType::Real),
            Some(other) => return Err(value_error(format!("`to` is ℤ, ℚ or ℝ, not `{other}`"))),
        };
        for name in &lemmas {
            self.rules.can_name(directed_name(name).0).map_err(value_error)?;
        }
        Ok(Options {
            engine,
            proof,
            check,
            why,
            arithmetic,
            to,
            extra_lemmas: lemmas,
            ..Options::default()
        })
    }
}
