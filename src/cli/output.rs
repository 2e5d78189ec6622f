//! Standard output and standard error: records, messages, colour and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// Prints a line on standard error. A failure is ignored, since there is nowhere to report it.
pub(super) fn note(message: impl Display) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Prints `error: …` on standard error.
pub(super) fn complain(message: impl Display) {
    note(format_args!("{ERROR}error:{ERROR:#} {message}"));
}

/// Prints `warning: …` on standard error.
pub(super) fn warn(message: impl Display) {
    note(format_args!("{WARNING}warning:{WARNING:#} {message}"));
}

/// A number with its noun, such as `1 goal` or `2 goals`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A record as a line of JSON.
pub(super) fn json_line(record: &impl Serialize) -> String {
    // Serializing fails only for a map whose keys are not strings, and no record has such a map.
    serde_json::to_string(record).unwrap_or_default() + "\n"
}

/// A progress bar over `bytes` of input, or a spinner if the size is unknown. It is shown only if
/// standard error is a terminal.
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

/// Prints a finished report. A closed pipe is not an error here, because all the work is done and
/// the command can still give its true exit status.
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

    /// Output that hides the progress bar while it writes, so that the two do not mix.
    pub fn beside(progress: ProgressBar) -> Self {
        let stdout = io::stdout();
        let keeps_styles = AutoStream::choice(&stdout) != ColorChoice::Never;
        let is_terminal = stdout.is_terminal();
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

    /// Prints an error on standard error, after all that has been written so far.
    pub fn complain(&mut self, message: impl Display) -> io::Result<()> {
        self.flush()?;
        self.progress.suspend(|| complain(message));
        Ok(())
    }

    /// Prints a warning on standard error, after all that has been written so far.
    pub fn warn(&mut self, message: impl Display) -> io::Result<()> {
        self.flush()?;
        self.progress.suspend(|| warn(message));
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}
