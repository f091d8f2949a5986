"""A limit on the time of a call, with no thread or signal: neither is to be had in a browser."""

import contextlib
import sys
import time
from collections.abc import Iterator
from types import FrameType
from typing import Any

_WAITING = 6  # the clock may run this many times the limit while the processor serves others


class TooSlow(BaseException):
    """The time is up. As no Exception, this passes through the learner's own handlers."""


@contextlib.contextmanager
def patience(seconds: float, home: Any) -> Iterator[None]:
    """Raise `TooSlow` in the code that runs inside, once it has worked for `seconds`.

    The time is looked at on each call, and on each line of the code whose global names are
    `home`. One long operation of NumPy's runs to its end.
    """
    if sys.gettrace() is not None:  # a debugger, at whose breakpoints the learner may linger
        yield
        return
    due, worked = time.monotonic() + seconds, time.process_time() + seconds

    def watch(frame: FrameType, event: str, _: Any) -> Any:
        now = time.monotonic()
        if now > due and (time.process_time() > worked or now > due + (_WAITING - 1) * seconds):
            raise TooSlow
        return watch if frame.f_globals is home else None

    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(None)
