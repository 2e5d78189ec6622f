"""Rule sets, and how they are loaded."""

from __future__ import annotations

import functools
import os
from pathlib import Path

from . import _native

# Whether the bundled lemmas count, the name and contents of each file, and the project's folder.
_Source = tuple[bool, list[tuple[str, bytes]], str | None]


class Rules:
    """Lemmas and instances: the bundled ones, and those of the given files and folders.

    `bundled=False` leaves the bundled lemmas out, as the command's `--rules` does. A malformed file
    raises `ValueError`. Rules never change once they are loaded, and threads can share them. They
    are pickled as the contents of their files, so `datasets` notices when a lemma has changed.

    `project` is the folder of a Lake project, as for `--project`: a text then sees what its `header`
    imports from it, or all of it if that imports nothing. It is pickled as its path alone, so after
    you edit the project, pass `load_from_cache_file=False` to `datasets.map`.
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        bundled: bool = True,
        project: str | os.PathLike[str] | None = None,
    ) -> None:
        files = [(str(file), file.read_bytes()) for path in paths for file in _rule_files(Path(path))]
        self.__setstate__((bundled, files, None if project is None else os.path.abspath(project)))

    @property
    def skipped(self) -> list[tuple[str, str]]:
        """The lemmas that take no part in rewriting, each with the reason."""
        return self._native.skipped()

    def __getstate__(self) -> _Source:
        return self._source

    def __setstate__(self, source: _Source) -> None:
        self._source = source
        self._native = _native.RuleSet(*source)

    def __repr__(self) -> str:
        bundled, files, project = self._source
        return f"Rules({', '.join([*(repr(name) for name, _ in files), f'{bundled=}', f'{project=}'])})"


def _rule_files(path: Path) -> list[Path]:
    """A file itself, or those under a folder. Hidden folders hold a project's dependencies."""
    if not path.is_dir():
        return [path]
    found = [file for pattern in ("*.lean", "*.sexp") for file in path.rglob(pattern)]
    files = [file for file in found if not any(part[0] == "." for part in file.relative_to(path).parts)]
    if not files:
        raise ValueError(f"{path} holds no .lean or .sexp file")
    return sorted(files)


@functools.cache
def _bundled() -> Rules:
    return Rules()


RulesOrPath = Rules | str | os.PathLike[str]


def native(rules: RulesOrPath | None) -> _native.RuleSet:
    """The native side of `rules`, or of the bundled ones. A path is loaded anew for each call."""
    if rules is None:
        return _bundled()._native
    if isinstance(rules, str | os.PathLike):
        return Rules(rules)._native
    if not isinstance(rules, Rules):
        raise TypeError(f"`rules` is an `uncast.Rules` or a path, not a {type(rules).__name__}")
    return rules._native
