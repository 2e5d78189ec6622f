"""The `uncast` command, which `pip` installs and `python -m uncast` runs."""

import signal
import sys

from ._native import command


def main() -> int:
    """Runs the command that the process's arguments name, and gives its exit status."""
    # Python's own handler would run only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
