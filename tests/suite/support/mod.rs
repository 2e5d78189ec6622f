//! What the tests share: ways to run the library and the command, random goals, an evaluator.

pub mod every_type;
pub mod generate;
pub mod oracle;
pub mod reports;
pub mod rule_sets;

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;
use uncast::{Engine, Input, Normalized, Options, Rules, Session};

/// A rule set in the exchange format, with numerals in bits.
pub const BIT_RULES: &str = include_str!("../../data/rules.sexp");

pub static BUNDLED: LazyLock<Rules> = LazyLock::new(Rules::bundled);

pub fn rules_of(text: &str) -> Rules {
    let mut rules = Rules::empty();
    rules.load("rules.sexp", text.as_bytes()).unwrap();
    rules
}

/// A goal over `k m n : ℕ`, `a b : ℤ` and `x : ℝ`, with these further sections.
pub fn goal(id: &str, sections: &str) -> String {
    format!("(goal {id} (vars (k ℕ) (m ℕ) (n ℕ) (a ℤ) (b ℤ) (x ℝ)) {sections})\n")
}

pub fn input(rules: &Rules, goal: &str) -> Input {
    rules.goals("goals.sexp", goal.as_bytes()).next().unwrap()
}

/// Options under which every result comes with its proof, and is an error unless that checks.
pub fn checked(engine: Engine) -> Options {
    let mut options = Options::default();
    (options.engine, options.proof, options.check) = (engine, true, true);
    options
}

/// The checked result, which must not be an error.
pub fn normalize(input: &Input, engine: Engine) -> Normalized {
    let result = Session::new().normalize(input, &checked(engine));
    assert_eq!(result.error, None, "{engine:?}");
    result
}

/// A folder to run the command in.
pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    /// `uncast` with these words, and pipes for all three streams.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_uncast"));
        command.args(words.split_whitespace()).current_dir(&self.0).env("UNCAST_CACHE", ".cache");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str) -> Run {
        Run::of(&mut self.command(words), "")
    }
}

impl Run {
    pub fn of(command: &mut Command, stdin: &str) -> Self {
        let mut child = command.spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let done = std::thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(stdin.as_bytes()));
            child.wait_with_output().unwrap()
        });
        let [stdout, stderr] = [done.stdout, done.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { status: done.status.code().expect("no signal ends it"), stdout, stderr }
    }

    pub fn records(&self) -> Vec<Value> {
        lines(&self.stdout)
    }
}

pub fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text:.2000}");
}

/// `text` with a few random edits: bytes dropped, doubled or swapped for one of `pieces`.
pub fn mutated(rng: &mut fastrand::Rng, text: &str, pieces: &[&str]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..bytes.len());
        let range = start..bytes.len().min(start + rng.usize(..8));
        let replacement = match rng.u8(..4) {
            0 => Vec::new(),
            1 => bytes[range.clone()].repeat(2),
            _ => pieces[rng.usize(..pieces.len())].as_bytes().to_vec(),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

/// `text` with words dropped, swapped or taken from `pieces`, and now and then a damaged byte.
pub fn reworded(rng: &mut fastrand::Rng, text: &str, pieces: &[&str]) -> Vec<u8> {
    let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '(', ')', '.']).collect();
    for _ in 0..rng.usize(1..8) {
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        match rng.u8(..5) {
            0 => words[at] = "",
            1 => words.swap(at, other),
            2 => words[at] = words[other],
            _ => words.insert(at, pieces[rng.usize(..pieces.len())]),
        }
    }
    let mut bytes = words.concat().into_bytes();
    let at = rng.usize(..bytes.len());
    match rng.u8(..12) {
        0 => bytes.truncate(at),
        1 => bytes[at] = rng.u8(..),
        _ => {}
    }
    bytes
}
