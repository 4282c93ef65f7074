"""What stands in the browser for arch's compiled module, arch.univariate.recursions.

arch's own Python loops serve for every model but GARCH(1,1), which lesson 13 fits hundreds of
times. That recursion is a linear filter, and SciPy has a compiled one.
"""

import warnings
from typing import Any

import numpy as np
from arch.univariate import recursions_python
from arch.utility.exceptions import PerformanceWarning
from numpy.typing import NDArray
from scipy.signal import lfilter

Array = NDArray[np.float64]


def garch_recursion(
    parameters: Array,
    fresids: Array,
    sresids: Array,
    sigma2: Array,
    p: int,
    o: int,
    q: int,
    nobs: int,
    backcast: float,
    var_bounds: Array,
) -> Any:
    """Fill `sigma2` as arch's function of this name does."""
    if (p, o, q) == (1, 0, 1) and nobs:
        omega, alpha, beta = parameters[:3]
        inputs = omega + alpha * np.concatenate([[backcast], fresids[: nobs - 1]])
        path = lfilter([1.0], [1.0, -beta], inputs, zi=[beta * backcast])[0]
        low, high = var_bounds[:nobs].T
        if ((low <= path) & (path <= high)).all():  # arch bends a path that leaves these bounds
            sigma2[:nobs] = path
            return sigma2
    with warnings.catch_warnings(action="ignore", category=PerformanceWarning):
        return recursions_python.garch_recursion(
            parameters, fresids, sresids, sigma2, p, o, q, nobs, backcast, var_bounds
        )


def __getattr__(name: str) -> Any:
    return getattr(recursions_python, name)
