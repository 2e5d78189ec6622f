//! Standard output and standard error: records, messages, colour and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// A line on standard error. If that is closed, there is nobody to tell.
pub(super) fn note(message: impl Display) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub(super) fn complain(message: impl Display) {
    note(format_args!("{ERROR}error:{ERROR:#} {message}"));
}

pub(super) fn warn(message: impl Display) {
    note(format_args!("{WARNING}warning:{WARNING:#} {message}"));
}

/// `1 goal`, `2 goals`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A record as a line of JSON.
pub(super) fn json_line(record: &impl Serialize) -> String {
    // Records have only strings for keys, which is all that serializing can fail on.
    serde_json::to_string(record).unwrap_or_default() + "\n"
}

/// A bar over `bytes` of input, or a spinner. It shows only where standard error is a terminal.
pub(super) fn progress(bytes: Option<u64>) -> ProgressBar {
    let (bar, template) = match bytes {
        _ if !io::stderr().is_terminal() => return ProgressBar::hidden(),
        Some(bytes) => (ProgressBar::new(bytes), "{wide_bar} {percent:>3}%  {msg}, {eta} left"),
        None if io::stdin().is_terminal() => return ProgressBar::hidden(),
        None => (ProgressBar::new_spinner(), "{spinner} {msg}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Writes a report that is already worked out. If its reader leaves, the rest of the command,
/// such as its exit status, still counts.
pub(super) fn print(text: &str) -> io::Result<()> {
    let mut out = Output::new();
    match out.write(text).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Buffered standard output. Styles are dropped unless it is a terminal and `NO_COLOR` is unset.
pub(super) struct Output {
    stdout: BufWriter<io::Stdout>,
    keeps_styles: bool,
    is_terminal: bool,
    progress: ProgressBar,
}

impl Output {
    pub fn new() -> Self {
        Self::beside(ProgressBar::hidden())
    }

    /// Output that does not run into a progress bar.
    pub fn beside(progress: ProgressBar) -> Self {
        let stdout = io::stdout();
        let (keeps_styles, is_terminal) =
            (AutoStream::choice(&stdout) != ColorChoice::Never, stdout.is_terminal());
        Self {
            stdout: BufWriter::with_capacity(1 << 16, stdout),
            keeps_styles,
            is_terminal,
            progress,
        }
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        let mut write = || {
            if self.keeps_styles || !text.contains('\x1b') {
                self.stdout.write_all(text.as_bytes())?;
            } else {
                write!(self.stdout, "{}", anstream::adapter::strip_str(text))?;
            }
            if self.is_terminal { self.stdout.flush() } else { Ok(()) }
        };
        if self.is_terminal { self.progress.suspend(write) } else { write() }
    }

    /// An error on standard error, after all that has been written so far.
    pub fn complain(&mut self, message: impl Display) -> io::Result<()> {
        self.flush()?;
        self.progress.suspend(|| complain(message));
        Ok(())
    }

    /// A warning on standard error, after all that has been written so far.
    pub fn warn(&mut self, message: impl Display) -> io::Result<()> {
        self.flush()?;
        self.progress.suspend(|| warn(message));
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}
