"""The public names and signatures are a promise: see docs/contributing.md.

After adding to them, run ``python tests/test_public_names.py`` to write the list again.
"""

import dataclasses
import inspect
import subprocess
import sys
from pathlib import Path

import wavelab as wl

LIST = Path(__file__).with_name("public_names.txt")


def signature(function):
    """The signature without annotations, which no caller depends on."""
    found = inspect.signature(function)
    parameters = [
        p.replace(annotation=p.empty, default=... if type(p.default) is object else p.default)
        for p in found.parameters.values()
        if p.name != "self"
    ]
    return str(found.replace(parameters=parameters, return_annotation=found.empty))


def describe(name, thing):
    if not inspect.isclass(thing):
        yield name + (signature(thing) if callable(thing) else "")
        return
    # Results are made by functions, so only these classes promise their constructors.
    yield name + (signature(thing) if thing.__name__ in BUILT_BY_USERS else "")
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    inherited = dir(tuple) + dir(object)
    for member in sorted({*dir(thing), *(field.name for field in fields)} - {*inherited}):
        if not member.startswith("_"):
            value = getattr(thing, member, None)
            yield f"{name}.{member}" + (signature(value) if inspect.isfunction(value) else "")


BUILT_BY_USERS = {"ContinuousWavelet", "Explorer", "HaarFrame", "Signal", "Wavelet"}


def public():
    for prefix, space in {
        "": wl,
        "data.": wl.data,
        "explore.": wl.explore,
        "plot.": wl.plot,
    }.items():
        for name in sorted(space.__all__):
            if not inspect.ismodule(thing := getattr(space, name)):
                yield prefix + name, thing


def listing():
    return [line for name, thing in public() for line in describe(f"wl.{name}", thing)]


def test_names_and_signatures_are_as_promised():
    assert listing() == LIST.read_text(encoding="utf-8").splitlines()


def test_every_public_function_has_an_example():
    functions = [(name, thing) for name, thing in public() if inspect.isroutine(thing)]
    assert [name for name, thing in functions if ">>>" not in (thing.__doc__ or "")] == []


def test_a_first_transform_loads_nothing_heavy():
    program = "import sys, wavelab; wavelab.wavedec([1, 2], 'haar'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"scipy", "matplotlib", "ipywidgets", "sympy", "IPython"} & set(loaded)


if __name__ == "__main__":
    LIST.write_text("\n".join(listing()) + "\n", encoding="utf-8")
