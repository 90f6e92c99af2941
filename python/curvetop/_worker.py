"""The worker process, which is the one that the kernel uses; kernel/src/jupyter/pipe.rs has its protocol."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import re
import shutil
import subprocess
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from importlib import metadata
from typing import IO, Any, cast

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Error(Exception):
    """The input is wrong, or there is no proved answer. The text is the kernel's."""

    __module__ = "curvetop"
    #: The message, and the input with the cause underlined, in the colours of a terminal.
    lines: list[str]


class WorkerError(Error):
    """The worker could not start, crashed, or ran past a cap. The next call starts another."""

    __module__ = "curvetop"


@functools.cache
def _installed_program() -> str | None:
    with contextlib.suppress(metadata.PackageNotFoundError):
        for file in metadata.files("curvetop") or []:
            if file.name == "curvetop" and os.path.isfile(str(file.locate())):
                return str(file.locate())
    return shutil.which("curvetop")


def _seconds() -> int:
    """The cap on the time of an order, or 0. The worker itself refuses a malformed one."""
    text = os.environ.get("CURVETOP_SECONDS", "").strip()
    return int(text) if text.isdecimal() else 0


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    """After a fork, only the pipes are ours."""
    if os.getpid() == owner:
        process.kill()
        process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            cast(IO[bytes], pipe).close()


class _Process:
    def __init__(self) -> None:
        program = os.environ.get("CURVETOP") or _installed_program()
        if program is None:
            raise WorkerError("the program curvetop was not found; install the wheel, or set CURVETOP to its path")
        try:
            # A session of its own keeps a terminal's Ctrl-C away from it.
            self.child = subprocess.Popen(
                [program, "worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except OSError as error:
            raise WorkerError(f"cannot start a worker: {error}") from None
        self.owner = os.getpid()
        self.end = weakref.finalize(self, _end, self.child, self.owner)
        #: How many definitions it has.
        self.known = 0
        self.last_words = ""
        self.is_late = False

    def is_usable(self) -> bool:
        return self.owner == os.getpid() and self.child.poll() is None

    def send(self, order: dict[str, Any]) -> None:
        # If this fails the worker has died, and its output ends too.
        with contextlib.suppress(BrokenPipeError):
            pipe = cast(IO[bytes], self.child.stdin)
            pipe.write(json.dumps(order).encode() + b"\n")
            pipe.flush()

    def reports(self) -> Iterator[tuple[str, Any]]:
        for line in cast(IO[bytes], self.child.stdout):
            try:
                report = json.loads(line)
            except ValueError:
                self.last_words += line.decode(errors="replace")[:200]
            else:
                yield (report, None) if isinstance(report, str) else report.popitem()

    @contextlib.contextmanager
    def clock(self, seconds: int) -> Iterator[None]:
        def expire() -> None:
            self.is_late = True
            self.child.kill()

        timer = threading.Timer(seconds, expire)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()

    def loss(self) -> WorkerError:
        if self.is_late:
            return WorkerError(f"this call ran past its limit of {_seconds()} s, set by CURVETOP_SECONDS")
        if "alloc" in self.last_words.lower() or "out of memory" in self.last_words.lower():
            return WorkerError("this call ran out of memory; CURVETOP_MEMORY_MB sets its limit")
        cause = self.last_words.strip() or "perhaps for want of memory"
        return WorkerError(f"the process that ran this call was killed or crashed ({cause})")


class Worker:
    """For one thread at a time. A process that is lost is replaced, and the new one inherits the definitions."""

    def __init__(self, definitions: Iterable[Any] = ()) -> None:
        self.definitions = list(definitions)
        self._process: _Process | None = None

    def run(self, task: str, code: str, hear: Callable[[str, Any], None]) -> None:
        """Passes on the kind and content of each report. Any exception, such as an interrupt, ends the process."""
        process, self._process = self._process, None
        if process is None or not process.is_usable():
            process = _Process()
        try:
            seconds = _seconds()
            with process.clock(seconds) if seconds else contextlib.nullcontext():
                process.send({"task": task, "code": code, "inherited": self.definitions[process.known :]})
                failure = self._follow(process, hear)
        except BaseException:
            process.end()
            raise
        process.known = len(self.definitions)
        self._process = process
        if failure is not None:
            error = Error(failure["evalue"])
            error.lines = failure["traceback"]
            # Python prints notes below the message.
            vars(error)["__notes__"] = [_COLOUR.sub("", line) for line in error.lines[-2:]]
            raise error

    def _follow(self, process: _Process, hear: Callable[[str, Any], None]) -> Any:
        """Returns the content of the order's error, if it has one."""
        for kind, content in process.reports():
            if kind in ("Done", "Failed"):
                return content
            if kind == "Defined":
                self.definitions.append(content["definition"])
            hear(kind, content)
        raise process.loss()

    def collect(self, task: str, code: str) -> dict[str, list[Any]]:
        """The contents of the reports, by their kind."""
        reports: dict[str, list[Any]] = {}
        self.run(task, code, lambda kind, content: reports.setdefault(kind, []).append(content))
        return reports


#: There are as many as threads have ever asked at once. They have no definitions.
_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


def ask(task: str, code: str) -> dict[str, list[Any]]:
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker()
    try:
        return worker.collect(task, code)
    finally:
        _idle.append(worker)
