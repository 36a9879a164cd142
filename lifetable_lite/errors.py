"""What the package tells its user: errors, warnings and progress."""

import difflib
import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from tqdm import tqdm


class TableError(ValueError):
    """A table cannot be used. The message names the age, the value and the remedy.

    >>> ll.LifeTable.from_rates([0, 1], [-0.1, 0.2])
    Traceback (most recent call last):
    lifetable_lite.errors.TableError: mx at age 0 is -0.1, ...
    """


class AssumptionWarning(UserWarning):
    """The package had to assume something that moves a result.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ll.AssumptionWarning):
    ...     table = ll.LifeTable.from_survivors([0, 1, 2], [1, 0.9, 0.81])
    """


def warn(message: str, category: type[Warning] = AssumptionWarning) -> None:
    """Warn at the first caller outside the package, which is the line a reader can change."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(os.path.dirname(__file__)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


class _Bar(tqdm):
    monitor_interval = 0  # that needs a thread, and Python in a browser has none


def progress_bar(total: int, unit: str, wanted: bool) -> tqdm:
    """A bar that shows only once the work has taken two seconds."""
    off = {} if wanted else {"disable": True}  # disable=False would overrule TQDM_DISABLE
    return _Bar(total=total, unit=f" {unit}", delay=2, leave=False, **off)


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def unknown(kind: str, given: object, choices: Iterable[object]) -> ValueError:
    """An error for a misspelt name: the nearest choices, or all of them if they are few."""
    names = {str(choice).casefold(): str(choice) for choice in choices}
    wanted = str(given).casefold()
    close = [name for name in names if len(wanted) > 2 and wanted in name]
    initials = {name: "".join(word[0] for word in name.split()) for name in names if " " in name}
    close += [name for name, short in initials.items() if wanted in (short, f"{short}a")]  # USA
    close += difflib.get_close_matches(wanted, names, n=3, cutoff=0.6)
    if close and not wanted.isdigit():
        advice = "Did you mean " + " or ".join(repr(names[n]) for n in [*dict.fromkeys(close)][:3])
        return ValueError(f"Unknown {kind} {given!r}. {advice}?")
    listed = list(names.values())
    if len(listed) > 20:
        listed = [*listed[:3], "…", *listed[-3:]]
    return ValueError(f"Unknown {kind} {given!r}. Choose from: {', '.join(listed)}.")
