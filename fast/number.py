"""The type of the fast side's numbers."""

from typing import Any, TypeAlias

# A float in real runs; a Fraction or a series where a check wants exact results from one source.
Number: TypeAlias = Any
