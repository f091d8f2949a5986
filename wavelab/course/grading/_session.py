"""A hand-in's code in a process of its own, which gives answers and never sees a verdict.

The process is no sandbox. It keeps apart what an honest notebook can break and what a check
relies on: names, modules, the working folder, time and memory.
"""

import ast
import contextlib
import linecache
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import cloudpickle

import wavelab
from wavelab.course.exercises._check import Exercise
from wavelab.course.exercises._code import has_no_body, line_at_fault, read_function
from wavelab.course.exercises._patience import TooSlow, patience
from wavelab.course.exercises._rule import Raised, StandIn

_MEMORY = 4 * 2**30
_LARGEST_REPLY = 2**26
_PRELOAD = [__name__, "IPython", "matplotlib.pyplot", "wavelab.explore.engine._explorer"]


class Stopped(BaseException):
    """The process "timed out" or "crashed". As no Exception, this passes through a check."""


def quiet_shell(folder: Path) -> dict[str, Any]:
    """Make this process run notebook code in `folder` and render nothing; return its namespace."""
    import matplotlib
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    matplotlib.use("agg")
    from matplotlib import pyplot

    settings = Config({"HistoryManager": {"enabled": False}})
    shell = InteractiveShell.instance(config=settings, ipython_dir=str(folder))
    shell.reset()
    shell.user_ns["__spec__"] = None  # this is now __main__, of which multiprocessing asks that
    mock.patch("wavelab.plot.show", lambda *_, **__: pyplot.close("all")).start()
    mock.patch("wavelab.explore.engine._explorer.Explorer._render", lambda _: None).start()
    sys.path.append(str(folder))  # last, so that a stray file among the hand-ins shadows nothing
    return shell.user_ns


class Session:
    """Statements run one by one. One that hangs or crashes is dropped, and the rest run again."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self._folder, self._timeout = folder, timeout
        self._done: list[tuple[Any, float]] = []
        self._process: Any = None

    def run(self, source: str, cell: int, statement: ast.stmt | None, times: float = 1) -> None:
        """Run a statement of a cell, or all of it, for at most so many `times` the timeout."""
        self._ask("run", (source, cell, statement), times)
        self._done.append(((source, cell, statement), times))

    def answer(self, expression: str, seconds: float | None = None) -> Any:
        """The expression's value, or for a function a stand-in whose calls may take `seconds`."""
        return self._ask("value", expression, seconds=seconds)

    def has(self, expression: str) -> bool:
        try:
            self._ask("value", f"({expression}) is None")
        except Raised as error:
            return error.name != "NameError"
        except Stopped:
            pass
        return True

    def close(self) -> None:
        """End the process, and whatever it has started."""
        if self._process is not None:
            with contextlib.suppress(AttributeError, OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _start(self) -> None:
        # A fork server pays for the imports once, and holds nothing of the lecturer's lesson.
        # On macOS the system's libraries do not survive a fork.
        forks = sys.platform == "linux"
        context: Any = multiprocessing.get_context("forkserver" if forks else "spawn")
        if forks:
            context.set_forkserver_preload(_PRELOAD)
        self._pipe, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._folder))
        process.start()
        self._process = process
        theirs.close()
        self._pipe.recv_bytes()
        for request, times in self._done:
            with contextlib.suppress(Raised):
                self._ask("run", request, 2 * times)

    def _ask(self, verb: str, request: Any, times: float = 1, seconds: float | None = None) -> Any:
        try:
            message = cloudpickle.dumps((verb, request))
            if self._process is None:
                self._start()
        except Exception as error:
            # This is no fault of the hand-in, and must not become its mark.
            raise SystemExit(f"wavelab: cannot start or send to a hand-in: {error!r}") from None
        try:
            self._pipe.send_bytes(message)
            ready = self._pipe.poll(times * self._timeout)
            reply = self._pipe.recv_bytes(_LARGEST_REPLY) if ready else None
        except (EOFError, OSError):
            self.close()
            raise Stopped("crashed") from None
        if reply is None:
            self.close()
            raise Stopped("timed out")
        kind, content = pickle.loads(reply)
        if kind == "raised":
            raise Stopped("timed out") if content[0] == TooSlow.__name__ else Raised(*content)
        if kind == "value":
            return content
        number, name, reading = content

        def call(*arguments: Any, **options: Any) -> Any:
            return self._ask("call", (number, arguments, options, seconds))

        return StandIn(name, reading, call)


class _Unjudged(Exercise):
    """What a check gives inside a hand-in, where the rest of the lesson may ask if it passed."""

    def confirm(self, solution: Any) -> None:
        pass


def _no_check(answer: Any = None, title: str = "", **_: Any) -> Exercise:
    rule: Any = None
    return _Unjudged(title, rule, "not attempted", "")


def _serve(pipe: Any, folder: Path) -> None:
    if sys.platform != "win32":
        import resource

        os.setsid()
        threading.Thread(target=_end_with_parent, daemon=True).start()
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    os.chdir(folder)
    names = quiet_shell(folder)
    mock.patch.object(wavelab, "check", _no_check).start()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)
    functions: list[Callable[..., Any]] = []
    pipe.send_bytes(b"ready")
    while True:
        message = pipe.recv_bytes()
        try:
            verb, request = pickle.loads(message)
            value = _perform(verb, request, names, functions)
            if callable(value):
                functions.append(value)
                name = getattr(value, "__name__", "function")
                reply = pickle.dumps(("function", (len(functions) - 1, name, read_function(value))))
            else:
                # A named tuple's class exists only here.
                reply = pickle.dumps(("value", tuple(value) if isinstance(value, tuple) else value))
        except BaseException as error:
            text, line = f"{error!s:.200}", line_at_fault(error, names)
            if isinstance(error, SyntaxError):
                text, line = error.msg, (error.text or line).strip()
            reply = pickle.dumps(("raised", (type(error).__name__, text, line[:200])))
        pipe.send_bytes(reply)


def _perform(verb: str, request: Any, names: dict[str, Any], functions: list[Any]) -> Any:
    if verb == "run":
        source, cell, statement = request
        file = f"<cell {cell}>"
        linecache.cache[file] = (len(source), None, source.splitlines(True), file)
        code = source if statement is None else ast.Module([statement], [])
        return exec(compile(code, file, "exec"), names)
    if verb == "value":
        return eval(request, names)
    number, arguments, options, seconds = request
    with patience(seconds, names) if seconds else contextlib.nullcontext():
        result = functions[number](*arguments, **options)
    return ... if result is None and has_no_body(functions[number]) else result


def _end_with_parent() -> None:
    """Leave nothing running even if the marking itself is killed."""
    parent: Any = multiprocessing.parent_process()
    parent.join()
    os.killpg(0, signal.SIGKILL)
