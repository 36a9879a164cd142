"""The checks of the book's five assignments, and the population that a student ID picks.

>>> from lifetable_lite import course
>>> course.Assignment("1-life-table", "ab1234").population
Population(country=..., sex=..., year=...)
"""

from .assignment import Assignment
from .comparing import CheckFailed
from .populations import Brief, Period, Population

__all__ = ["Assignment", "Brief", "CheckFailed", "Period", "Population"]
