"""The array type of annotations, whose shapes are given in docstrings."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
