"""Catch a month's move being paired with that of its last day."""

import numpy as np
import pandas as pd

from course_lib.support import checks
from course_lib.support.dates import among, steps_in_days


def same_frequency(table: pd.DataFrame, offered: pd.DataFrame, name: str, other: str) -> None:
    """Refuse or doubt two tables of moves of which one has regular, longer steps.

    Days chosen by their moves, such as the worst, are irregular and pass. Every Monday's move has
    the dates of weekly data, and passes if the numbers show that it is one day's.
    """
    ours, theirs = table.index, offered.index
    fine, coarse = sorted((ours, theirs), key=usual_step)
    if not is_coarser(coarse, fine) or (coarse is ours and _is_selection(table, offered)):
        return
    problem = (
        f"{name} and {other} have different frequencies: a row every {usual_step(ours):.3g} and "
        f"every {usual_step(theirs):.3g} days. Resample the prices to one frequency before you "
        "take returns. If each row does cover the same period, select the same dates from both."
    )
    if usual_step(coarse) >= 20 * usual_step(fine) or not among(ours, theirs).all():
        raise ValueError(problem)
    checks.warn(problem)


def usual_step(dates: pd.Index) -> float:
    steps = steps_in_days(dates)
    return float(np.median(steps)) if len(steps) >= 3 else np.nan


def is_regular(dates: pd.Index) -> bool:
    return bool((np.abs(steps_in_days(dates) / usual_step(dates) - 1) < 0.2).mean() >= 0.7)


def is_coarser(dates: pd.Index, than: pd.Index) -> bool:
    """Whether `dates` are regular, in days or in rows, with steps about twice as long or more."""
    if not usual_step(dates) >= 1.9 * usual_step(than):
        return False
    return is_regular(dates) or np.ptp(np.diff(than.get_indexer(dates))) == 0


def _is_selection(table: pd.DataFrame, offered: pd.DataFrame) -> bool:
    """Whether the rows move with the offered ones of their own date, and not those skipped."""
    places = offered.index.get_indexer(table.index)
    if places.min() < 0 or len(places) < 10:
        return False
    y, f = table.to_numpy()[1:].mean(axis=1), offered.fillna(0.0).to_numpy()
    totals = f.cumsum(axis=0)
    own, skipped = (
        np.abs(_standard(y) @ _standard(x))
        for x in (f[places[1:]], totals[places[1:] - 1] - totals[places[:-1]])
    )
    return bool(own.max() > max(4 / np.sqrt(len(y)), 2 * skipped.max()))


def _standard(x: np.ndarray) -> np.ndarray:
    """Centred columns of length 1, so that their products are correlations."""
    centred = x - x.mean(axis=0)
    return np.array(centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-300))
