"""Runs in the older kernel. pandas 2 has no copy-on-write, so two tables can share their numbers.

Each public function is called as in its docstring, and its name printed if it passes.
"""

import contextlib
import copy
import doctest
import inspect
import io
import types

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import course_lib as cl


def tables(thing):
    """Every Series and DataFrame in it, however deep."""
    if isinstance(thing, pd.Series | pd.DataFrame):
        return [thing]
    if isinstance(thing, dict):
        thing = list(thing.values())
    elif type(thing).__module__.startswith("course_lib"):
        thing = list(thing if isinstance(thing, tuple) else vars(thing).values())
    return [t for part in thing for t in tables(part)] if isinstance(thing, list | tuple) else []


def watched(name, faults):
    def call(*arguments, **options):
        # Models and curves are frozen. A table is the user's own, to edit at any time.
        own = [
            x for x in (*arguments, *options.values()) if isinstance(x, pd.Series | pd.DataFrame)
        ]
        before = copy.deepcopy(own)
        result = getattr(cl, name)(*arguments, **options)
        if not all(table.equals(was) for table, was in zip(own, before, strict=True)):
            faults.append(f"{name} changed its argument")
        for kept in tables(result):
            if any(np.shares_memory(kept.to_numpy(), table.to_numpy()) for table in own):
                faults.append(f"the result of {name} changes when its argument is edited")
        return result

    return call


def try_every_example():
    faults = []
    for name in sorted(set(cl.__all__) - {"load_original"}):  # that one needs a download
        library = types.SimpleNamespace(**{other: getattr(cl, other) for other in cl.__all__})
        if not (inspect.isclass(thing := getattr(cl, name)) and issubclass(thing, Exception)):
            setattr(library, name, watched(name, faults))
        names = {"cl": library, "np": np, "pd": pd, "plt": plt}
        with contextlib.redirect_stdout(io.StringIO()):
            for step in doctest.DocTestParser().get_examples(inspect.getdoc(thing)):
                if not step.exc_msg:
                    exec(step.source, names)
        plt.close("all")
        print(name)
    assert not faults, sorted(set(faults))
