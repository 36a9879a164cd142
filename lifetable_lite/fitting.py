"""Fitting Gompertz's law to data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from . import tidy
from .checks import Findings
from .errors import TableError, unknown
from .laws import Gompertz
from .numerics import Array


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
    ages: tuple[float, float] = (30, 90),
    at: Literal["middle", "start"] = "middle",
    last_is_open: bool = True,
) -> GompertzFit:
    r"""Fit :math:`\mu(x) = \alpha e^{\beta x}`, with :math:`\alpha` for age 0.

    Give ages with ``deaths`` and ``exposure``, ages with ``mx``, or one table as a tidy frame.
    Counts are fitted by maximum likelihood, with :math:`D_x \sim \mathrm{Poisson}(E_x \mu_x)`.
    Rates alone are fitted by least squares on their logarithms.

    The fit uses the intervals that start within ``ages``, but not a table's open last one.
    A rate stands for the hazard at the middle of its interval; ``at="start"`` puts it at the
    start, which reproduces Figure 3 of Aburto et al. (2019).

    >>> age = np.arange(101)
    >>> ll.fit_gompertz(age, mx=3e-5 * np.exp(0.1 * (age + 0.5)))
    Gompertz(alpha=3e-05, beta=0.1), fitted to ages 30 to 90
    """
    if at not in ("middle", "start"):
        raise unknown("position", at, ["middle", "start"])
    given: dict[str, ArrayLike | None]
    given = {"deaths": deaths, "exposure": exposure} if mx is None else {"mx": mx}
    if isinstance(age, pd.DataFrame):
        rows = tidy.one_table(age)
        names = ["deaths", "exposure"] if {"deaths", "exposure"} <= set(rows) else ["mx"]
        age, given = rows["age"], {name: rows.get(name) for name in names}
    if any(values is None for values in given.values()) or not (mx is None or deaths is None):
        raise TableError(
            "Give either deaths with exposure, or mx. For a table of qx or lx, pass "
            "LifeTable.from_frame(rows).to_frame()."
        )
    start, columns = tidy.aligned(age, given)
    width = np.diff(start, append=2 * start[-1] - start[max(len(start) - 2, 0)])
    used = (ages[0] <= start) & (start <= ages[1])
    used[-1] &= not last_is_open
    _check(start, columns, used)
    if "exposure" in columns:
        used &= columns["exposure"] > 0
    events = columns["mx" if "mx" in columns else "deaths"][used]
    if (events > 0).sum() < 2:
        raise TableError(
            f"Fewer than two intervals from age {ages[0]:g} to {ages[1]:g} have deaths, and a "
            "line needs two. Widen ages=."
        )
    x = (start + (width / 2 if at == "middle" else 0))[used]
    if "mx" in columns:
        line, covariance = np.polyfit(x, np.log(events), 1)[::-1], np.full((2, 2), np.nan)
    else:
        line, covariance = _poisson(x, events, columns["exposure"][used])
    alpha, beta = float(np.exp(line[0])), float(line[1])
    if not beta > 1e-12:
        raise TableError(
            f"The rates do not rise from age {ages[0]:g} to {ages[1]:g} (slope {beta:.3g}), so no "
            "Gompertz law fits. Choose older ages=."
        )
    log_alpha_se, beta_se = np.sqrt(np.diag(covariance)).tolist()
    first, last = start[used][[0, -1]].tolist()
    return GompertzFit(alpha, beta, alpha * log_alpha_se, beta_se, (first, last))


def _check(age: Array, columns: dict[str, Array], used: np.ndarray) -> None:
    findings = Findings(age[None])
    findings.check_ages()
    values = {name: np.where(used, column, 1)[None] for name, column in columns.items()}
    for name, column in values.items():
        message = name + " at age {age:g} is {value:g}. Correct it, or leave that age out of ages=."
        findings.refuse(~(np.isfinite(column) & (column >= 0)), column, message)
    if "mx" in values:
        message = "mx at age {age:g} is 0, which has no logarithm. Fit counts, or narrow ages=."
        findings.refuse(values["mx"] == 0, values["mx"], message)
    else:
        message = "Age {age:g} has {value:g} deaths but no exposure. Leave that age out of ages=."
        findings.refuse(
            (values["exposure"] == 0) & (values["deaths"] > 0), values["deaths"], message
        )
    if findings.problems:
        raise TableError(findings.problems[0])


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
