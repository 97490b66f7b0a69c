"""Counts of the operations that a method really ran."""

from collections import Counter
from typing import TypeAlias

Tally: TypeAlias = Counter[str]
"""Maps the name of an operation, in the singular, to how often it ran."""
