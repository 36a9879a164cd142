"""Widgets that work in Jupyter and, with no kernel, on the book's pages.

Each is an ipywidget. Its traits follow the reader's hand, and setting one redraws it.
"""

from .elasticity import Elasticity
from .gompertz_lab import GompertzLab
from .hazard_lab import HazardLab
from .latin_america import LatinAmerica
from .save_lives import SaveLives
from .timeline import Timeline

__all__ = ["Elasticity", "GompertzLab", "HazardLab", "LatinAmerica", "SaveLives", "Timeline"]
