"""Fitting Gompertz's law to data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from . import door
from .door.ages import warn_of_lost_rows
from .door.tables import Batch
from .errors import TableError, unknown
from .laws import Gompertz
from .lifetable import as_schedule
from .numerics import Array, Mask
from .pieces import integrals

Ages = Sequence[float] | slice | None


@dataclass(frozen=True, repr=False)
class GompertzFit(Gompertz):
    """A :class:`Gompertz` law with ``alpha_se``, ``beta_se`` and the range of ``ages`` fitted.

    The standard errors come from the Poisson likelihood, so they are nan for a fit to rates.

    >>> ll.fit_gompertz(ll.datasets.load("usa", sex="female", year=2005)).ages
    (30.0, 90.0)
    """

    alpha_se: float
    beta_se: float
    ages: tuple[float, float]

    def __post_init__(self) -> None:
        """The fit has checked its own parameters."""

    def __repr__(self) -> str:
        alpha, beta = (
            f"{value:.4g}" + ("" if np.isnan(se) else f" ± {se:.2g}")
            for value, se in ((self.alpha, self.alpha_se), (self.beta, self.beta_se))
        )
        first, last = self.ages
        return f"Gompertz(alpha={alpha}, beta={beta}), fitted to ages {first:g} to {last:g}"


def fit_gompertz(
    age: ArrayLike | pd.DataFrame,
    deaths: ArrayLike | None = None,
    exposure: ArrayLike | None = None,
    *,
    mx: ArrayLike | None = None,
    ages: Ages = (30, 90),
    at: Literal["interval", "middle", "start"] = "interval",
    last_is_open: bool = True,
) -> GompertzFit:
    r"""Fit :math:`\mu(x) = \alpha e^{\beta x}`, with :math:`\alpha` for age 0.

    Give ages with ``deaths`` and ``exposure``, ages with ``mx``, or one table as a tidy frame.
    Counts are fitted by maximum likelihood, with :math:`D_x \sim \mathrm{Poisson}(E_x m_x)`.
    Rates alone are fitted by least squares on their logarithms.

    The fit uses the intervals that start within ``ages``, but not a table's open last one.
    ``ages`` is a first and a last age, a range or list of ages, or None for all.

    The law's rate :math:`m_x` is its deaths divided by its years lived in the interval, so the
    grid does not matter. ``at="middle"`` takes the hazard at the middle of the interval instead,
    and ``at="start"`` at its start, which reproduces Figure 3 of Aburto et al. (2019). Values
    that are exactly a law's hazards at the middles give back that law.

    >>> rows = ll.Gompertz(3e-5, 0.1).to_frame(ages=range(0, 101, 10))
    >>> ll.fit_gompertz(rows)
    Gompertz(alpha=3e-05, beta=0.1), fitted to ages 30 to 90
    """
    if at not in ("interval", "middle", "start"):
        raise unknown("position", at, ["interval", "middle", "start"])
    table = _table(age, deaths, exposure, mx)
    for batch in door.understood(table):
        used = _chosen(batch, ages, last_is_open)
        events, weights = _checked(batch, used)
    table.findings.deliver(table.name())
    start, end = batch.age[0], batch.at_end("age_end")[0]
    if not np.isfinite(end):
        end = 2 * start[-1] - start[max(len(start) - 2, 0)]
    if weights is not None:
        used &= weights > 0
        weights = weights[used]
    start, width, events = start[used], np.diff(start, append=end)[used], events[used]
    where = "among these ages" if not start.size else f"from age {start[0]:g} to {start[-1]:g}"
    if (events > 0).sum() < 2:
        raise TableError(
            f"Fewer than two intervals {where} have deaths, and a line needs two. Widen ages=, "
            "or pass ages=None."
        )
    x = start + (0 if at == "start" else width / 2)
    if weights is None:
        line, covariance = np.polyfit(x, np.log(events), 1)[::-1], np.full((2, 2), np.nan)
    else:
        line, covariance = _poisson(x, events, weights)
    if not line[1] > 1e-12:
        raise TableError(
            f"The rates do not rise {where} (slope {line[1]:.3g}), so no Gompertz law fits. "
            "Choose older ages=."
        )
    fitted = np.exp(line[0] + line[1] * x) * (1 if weights is None else weights)
    if at == "interval" and (len(x) < 3 or not np.allclose(events, fitted, rtol=1e-9, atol=0)):
        line, covariance = _refined(line, start, width, events, weights)
    alpha, (log_alpha_se, beta_se) = float(np.exp(line[0])), np.sqrt(np.diag(covariance)).tolist()
    fitted_ages = float(start[0]), float(start[-1])
    return GompertzFit(alpha, float(line[1]), alpha * log_alpha_se, beta_se, fitted_ages)


def _table(
    age: ArrayLike | pd.DataFrame,
    deaths: ArrayLike | None,
    exposure: ArrayLike | None,
    mx: ArrayLike | None,
) -> door.Tables:
    """One table with counts, or else with rates."""
    if hasattr(age, "columns") and deaths is None and exposure is None and mx is None:
        table = door.one_table(age)
        given = {name for name, column in table.values.items() if not np.isnan(column).all()}
        if "mx" in given or {"deaths", "exposure"} <= given:
            return table
        return door.one_table(as_schedule(age).to_frame())  # type: ignore[arg-type]
    if (deaths is None) != (exposure is None) or (deaths is None) == (mx is None):
        raise TableError("Give ages with either deaths with exposure, or mx; or give one frame.")
    columns = {"deaths": deaths, "exposure": exposure} if mx is None else {"mx": mx}
    return door.from_arrays(age, columns)


def _chosen(batch: Batch, ages: Ages, last_is_open: bool) -> Mask:
    start = batch.age[0]
    ages = (ages.start, ages.stop) if isinstance(ages, slice) else ages
    wanted = start if ages is None else np.array(ages, dtype=float, ndmin=1)
    if wanted.shape == (2,):  # None leaves that end free
        wanted = np.where(np.isnan(wanted), [0, np.inf], wanted)
    if ages is not None and (wanted.ndim > 1 or len(wanted) < 2):
        raise ValueError(f"ages= takes a first and a last age, as in (30, 90), not {ages}.")
    used = (wanted.min() <= start) & (start <= wanted.max())
    if len(wanted) > 2 and (np.diff(wanted) != 1).any():
        used = np.isin(start, wanted)
    end = batch.at_end("age_end")[0]
    used[-1] &= np.isfinite(end) or not last_is_open
    return used


def _checked(batch: Batch, used: Mask) -> tuple[Array, Array | None]:
    """Deaths and exposures, or rates and None. Only the ages that are used need be sound."""
    counted = not np.isnan(batch.column("deaths") + batch.column("exposure")).all()
    names = ["deaths", "exposure"] if counted or "mx" not in batch.columns else ["mx"]
    columns = [batch.columns[name] for name in names]
    for name, column in zip(names, columns, strict=True):
        batch.refuse(
            used & ~(np.isfinite(column) & (column >= 0)),
            name + " at age {age:g} is {value:g}. Correct it, or leave that age out of ages=.",
            value=column,
        )
    if used.any():
        warn_of_lost_rows(batch)
    if len(columns) == 1:
        message = "mx at age {age:g} is 0, which has no logarithm. Fit counts, or narrow ages=."
        batch.refuse(used & (columns[0] == 0), message)
        return columns[0][0], None
    message = "Age {age:g} has {value:g} deaths but no exposure. Leave that age out of ages=."
    batch.refuse(used & (columns[1] == 0) & (columns[0] > 0), message, value=columns[0])
    return columns[0][0], columns[1][0]


def _refined(
    line: Array, start: Array, width: Array, events: Array, exposure: Array | None
) -> tuple[Array, Array]:
    """From the line through the middles to the law with the right rates, by Fisher scoring."""

    def log_rate(line: Array) -> Array:
        h = np.exp(line[0] + line[1] * start) * np.expm1(line[1] * width) / line[1]
        return np.log(-np.expm1(-h) / (width * (1 - integrals(h, line[1] * width)[0])))

    steps = np.diag([1e-5, 1e-5 * line[1]])
    for _ in range(50):
        design = np.array(
            [(log_rate(line + d) - log_rate(line - d)) / (2 * d.sum()) for d in steps]
        )
        if exposure is None:
            weight, residual = np.ones_like(events), np.log(events) - log_rate(line)
        else:
            weight = exposure * np.exp(log_rate(line))
            residual = events / weight - 1
        covariance = np.linalg.inv((design * weight) @ design.T)
        move = covariance @ (design * weight) @ residual
        line = line + move
        if abs(move[1]) < 1e-10 * line[1]:
            break
    return line, covariance * (np.nan if exposure is None else 1)


def _poisson(x: Array, deaths: Array, exposure: Array) -> tuple[Array, Array]:
    """(ln α, β) and its covariance.

    For any β the best α makes the expected deaths add up to the observed ones. The best β then
    makes their mean ages agree, which is one increasing equation.
    """
    mean_age = np.average(x, weights=deaths)
    limit = 300 / np.ptp(x)
    beta = brentq(
        lambda b: np.average(x - mean_age, weights=exposure * np.exp(b * (x - mean_age))),
        -limit,
        limit,
        xtol=1e-15,
    )
    expected = exposure * np.exp(beta * (x - mean_age))
    level = deaths.sum() / expected.sum()
    design = np.stack([np.ones_like(x), x])
    information = (design * level * expected) @ design.T
    return np.array([np.log(level) - beta * mean_age, beta]), np.linalg.inv(information)
