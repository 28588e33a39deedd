"""Runs the Java program, shows its progress, and turns its failures into exceptions."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import EpabcError, EpabcWarning, InputError, JavaError, SimulatorError
from ._wording import in_python, without_files

_OLDEST_JAVA = 17
_BAD_INPUT, _SHORT, _INTERRUPTED = 2, 3, 130
_SECONDS_TO_SAVE = 15
_LONGEST_QUOTE = 400
_BAR = re.compile(r"\[[#-]+\] ")
_LOGGED = re.compile(r"(INFO|WARN) \S+ - ")
_WARNING = re.compile(r"Warning \([a-z-]+\): ")


@dataclass
class Said:
    """What the program told, beside its progress. A run's result holds its `warnings` too, but none of `logged`."""

    logged: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    wrote: bool = True
    printed: str = ""


def warn(texts: Iterable[str]) -> None:
    """Warns of each text once, at the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for text in dict.fromkeys(texts):
        warnings.warn(text, EpabcWarning, stacklevel=level)


def launcher() -> list[str]:
    folder = Path(__file__).parent / "engine" / "bin"
    return [str(folder / "epabc.cmd")] if os.name == "nt" else ["/bin/sh", str(folder / "epabc")]


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def run(arguments: list[str], hidden: Sequence[Path], progress: bool, folder: Path | None = None) -> Said:
    """Runs to a result, which may fall short of what was asked. No message names the `hidden` folders."""
    with tempfile.TemporaryFile() as printed:
        said = _run(arguments, _Messages(hidden, progress), progress, folder, printed.fileno())
        printed.seek(0)
        said.printed = printed.read().decode("utf-8", "replace").replace("\r\n", "\n")
    return said


def _run(arguments: list[str], messages: _Messages, progress: bool, folder: Path | None, printed: int) -> Said:
    bar = progress and (in_notebook() or (sys.stderr is not None and sys.stderr.isatty()))
    options = f"{os.environ.get('JAVA_OPTS', '')} -Depabc.terminal={str(bar).lower()}"
    with subprocess.Popen(
        [*launcher(), *arguments],
        stdin=subprocess.PIPE,
        stdout=printed,
        stderr=subprocess.PIPE,
        env={**os.environ, "JAVA_OPTS": options},
        cwd=folder,
        bufsize=0,
    ) as process:
        try:
            for line in _lines(process):
                messages.take(line)
            code = process.wait()
        finally:
            _stop(process)
            messages.show("")
    if code in (0, _SHORT):
        return messages.said
    if code == _INTERRUPTED:
        raise KeyboardInterrupt
    raise _failure(code, "\n".join(messages.failure))


def _lines(process: subprocess.Popen[bytes]) -> Iterator[str]:
    """Each line of standard error, and each state of the bar, which ends in no line break."""
    assert process.stderr is not None
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    pending = ""
    while block := process.stderr.read(1 << 16):
        *lines, pending = (pending + decoder.decode(block)).split("\n")
        yield from (line.rstrip("\r").rpartition("\r")[2] for line in lines)
        pending = pending.rpartition("\r")[2]
        if _BAR.match(pending):
            yield pending


def _stop(process: subprocess.Popen[bytes]) -> None:
    """The program saves its checkpoint and ends its simulators. If it is killed, its own guard ends them."""
    if process.poll() is None:
        if os.name != "nt":
            process.terminate()
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.communicate(timeout=_SECONDS_TO_SAVE)
        finally:
            process.kill()
            process.wait()


class _Messages:
    """Sorts the program's lines into progress, warnings and the message of a failure."""

    def __init__(self, hidden: Sequence[Path], progress: bool) -> None:
        self.said = Said()
        self.failure: list[str] = []
        self._hidden = hidden
        self._progress = progress
        self._drawn = 0

    def take(self, line: str) -> None:
        line = without_files(line, self._hidden)
        logged = _LOGGED.match(line)
        if _BAR.match(line):
            self.show(line)
        elif logged and (logged[1] == "WARN" or line[logged.end() :].startswith("simulate: Warning: ")):
            self.said.logged.append(line[logged.end() :].removeprefix("simulate: Warning: "))
        elif logged:
            self._print(line[logged.end() :])
        elif self.failure or (line.startswith("epabc: ") and "start-up, once" not in line):
            self.failure.append(line)
        elif _WARNING.match(line):
            self.said.warnings.append(in_python(_WARNING.sub("", line, 1)))
        elif line.startswith("Done in "):
            self.said.wrote = not line.endswith("Nothing was written.")
        elif self._progress and line.strip():
            self._print(in_python(line))

    def show(self, bar: str) -> None:
        if bar or self._drawn:
            self._write("\r" + bar.ljust(self._drawn) + ("" if bar else "\r"))
            self._drawn = len(bar)

    def _print(self, line: str) -> None:
        self.show("")
        self._write(line + "\n")

    @staticmethod
    def _write(text: str) -> None:
        # A notebook paints standard error red.
        print(text, end="", file=sys.stdout if in_notebook() else sys.stderr, flush=True)


def _failure(code: int, text: str) -> EpabcError:
    message = text.removeprefix("epabc: ").strip()
    if re.search(r"Can't get attribute .* on <module '__main__'", message):
        message += "\nThat object cannot be copied from your session. Define it in a module, and import it from there."
    if code == _BAD_INPUT:
        return InputError(in_python(message))
    if re.search("simulat(or|e)", message.partition("\n")[0], re.IGNORECASE):
        return SimulatorError(message)
    problem = _java_problem()
    if problem:
        return JavaError(problem)
    unexplained = f"Java ended with exit code {code}. Check JAVA_OPTS, and that there is enough memory."
    return EpabcError(in_python(message) or unexplained)


def _java_problem() -> str | None:
    home = os.environ.get("JAVA_HOME")
    java = os.path.join(home, "bin", "java") if home else "java"
    command = [java, *os.environ.get("JAVA_OPTS", "").split(), "-version"]
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    except OSError:
        return _install(f"JAVA_HOME is {home}, which has no bin/java" if home else "there is no java on the PATH")
    version = re.search(r'version "(?:1\.)?(\d+)', done.stdout)
    if version is None:
        said = " ".join(done.stdout.split())[:_LONGEST_QUOTE]
        return (
            f"{java} does not start. It says: {said}\nIf it lacks memory, raise the limit of your job or shell, or set"
            " JAVA_OPTS to a smaller heap, such as -Xmx1g."
        )
    return _install(f"{java} is version {version[1]}") if int(version[1]) < _OLDEST_JAVA else None


def _install(problem: str) -> str:
    return (
        f"epabc needs Java {_OLDEST_JAVA} or later, but {problem}. Install it with 'conda install -c conda-forge"
        " openjdk', 'apt install default-jre-headless' or 'brew install --cask temurin', or from"
        " https://adoptium.net. Then put java on the PATH, or set JAVA_HOME to its folder."
    )
