"""From a file, as a statistics office publishes it, to a tidy frame."""

from .reader import read

__all__ = ["read"]
