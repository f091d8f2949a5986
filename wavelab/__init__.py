"""Wavelets for learning and for work.

The mathematics is flat under ``wavelab``; pictures are in ``wavelab.plot``, widgets in
``wavelab.explore`` and signals in ``wavelab.data``. The public names are listed in
``__init__.pyi``, and each is loaded on first use.
"""

import sys

import lazy_loader

from wavelab import _habits

__version__ = "0.1.0"

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name in __all__ or name not in _habits.FUNCTIONS:
        return _load(name)
    # `from wavelab import dwt2` would swallow the words of an AttributeError.
    importing = sys._getframe(1).f_code.co_name == "_handle_fromlist"
    error = ImportError if importing else AttributeError
    raise error(f"wavelab has no {name}. {_habits.FUNCTIONS[name]}")
