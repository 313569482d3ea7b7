"""The exact sign of a linear form on thousands of vectors at once.

Vectors and forms are cut to their leading binary digits, so that their products fit in 64-bit
integers and are off by less than a known amount. A product that is larger than that has the true
sign. The others are computed in full.

Where many items tie, or nearly tie, that would be most of them. So the digits are taken in the
coordinates of a recent basis, the *frame*. There a tie is a coordinate of 0, and a near tie is a
small coordinate, which gets a small unit.
"""

from collections.abc import Sequence
from math import lcm
from statistics import median_low

import numpy as np
from numpy.typing import NDArray

from tempsec_ref.lp.warm.int_vectors import VALUE, IntVector, dot, reduced, times

Int64s = NDArray[np.int64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_FEW = 8
"""So many products are computed in full sooner than numpy could sort them out."""

_SAMPLE = 200
"""About so many vectors choose a frame's units."""


class SignTable:
    """Numbered vectors. The frame changes how long a sign takes, and never what it is."""

    def __init__(self, axes: int) -> None:
        self._bits = (62 - axes.bit_length()) // 2
        self._vectors: list[IntVector] = []
        self._digits = np.zeros((axes, 1), np.int64)
        self._has_axis = np.zeros((axes, 1), np.bool_)
        self._directions = np.zeros(1, np.intp)  # equal for vectors that point the same way
        self._direction_of: dict[tuple[tuple[int, int], ...], int] = {}
        # The frame. Row i times column j is 0, except for i = j, where it is one positive number.
        self._rows = self._columns = [{axis: 1} for axis in range(axes)]
        self._full_products = 0

    def put(self, index: int, vector: IntVector) -> None:
        """Replace a vector, or add the next."""
        if index == len(self._directions):
            self._digits = np.tile(self._digits, 2)
            self._has_axis = np.tile(self._has_axis, 2)
            self._directions = np.tile(self._directions, 2)
        self._vectors[index : index + 1] = [vector]
        self._digits[:, index] = self._cut(vector, self._rows)
        self._has_axis[:, index] = [axis in vector for axis in range(len(self._rows))]
        direction = tuple(sorted(reduced(vector).items()))
        self._directions[index] = self._direction_of.setdefault(direction, len(self._direction_of))

    def signs(self, form: IntVector, among: Mask) -> Int64s:
        """Return each product roughly, times positive factors for the form and for the vector.

        Those `among` have the true sign.
        """
        weights = self._cut(form, self._columns)
        axes = [axis for axis, weight in enumerate(weights) if weight]
        digits = self._digits[:, : len(among)]
        if len(axes) == 1:  # cutting keeps the sign of a single term
            terms: Int64s = digits[axes[0]] * weights[axes[0]]
            return terms
        products: Int64s = np.einsum("i,ij->j", np.array(weights, np.int64), digits)
        # Each factor is within 1 of the truth and at most 2^bits, so a term is off by 2·2^bits.
        error = len(axes) << (self._bits + 1)
        (doubtful,) = ((np.abs(products) <= error) & among).nonzero()
        # A product is 0 if it has no term, either on the plain axes or in the frame.
        for entries, used in ((self._has_axis, list(form)), (self._digits, axes)):
            if len(doubtful) > _FEW:
                products[doubtful] = 0
                doubtful = doubtful[entries.take(doubtful, axis=1)[used].any(axis=0)]
        if len(doubtful) > _FEW:
            products[doubtful] = self._signs_in_full(form, doubtful)
        else:
            for index in doubtful.tolist():
                products[index] = self._sign(form, index)
        return products

    @property
    def is_stale(self) -> bool:
        """Whether products in full have cost about as much as a new frame would."""
        return self._full_products > len(self._vectors) * len(self._rows)

    def reframe(self, rows: Sequence[IntVector], columns: Sequence[IntVector]) -> None:
        """Take a basis as the frame. A row is positive on its own column, and 0 on the others."""
        sample = self._vectors[:: len(self._vectors) // _SAMPLE + 1]
        units = _units([[dot(row, vector) for row in rows] for vector in sample])
        diagonal = [dot(row, column) for row, column in zip(rows, columns, strict=True)]
        common, low, high = lcm(*diagonal), min(units), max(units)
        self._rows = [times(1 << (high - unit), row) for row, unit in zip(rows, units, strict=True)]
        self._columns = [
            times((common // size) << (unit - low), column)
            for column, size, unit in zip(columns, diagonal, units, strict=True)
        ]
        for index, vector in enumerate(self._vectors):
            self._digits[:, index] = self._cut(vector, self._rows)
        self._full_products = 0

    def _cut(self, vector: IntVector, frame: Sequence[IntVector]) -> list[int]:
        """Scale the coordinates to `bits` places, and round all but 0 to an odd integer."""
        coordinates = [dot(each, vector) for each in frame]
        bits, size = self._bits, max(map(int.bit_length, coordinates))
        return [each and (each << bits >> size) | 1 for each in coordinates]

    def _signs_in_full(self, form: IntVector, indices: Indices) -> Indices:
        """Multiply one vector for each direction."""
        directions = self._directions[indices]
        examples = np.full(len(self._direction_of), -1, np.intp)
        examples[directions] = indices
        (present,) = (examples >= 0).nonzero()
        signs = np.empty_like(examples)
        signs[present] = [self._sign(form, index) for index in examples[present].tolist()]
        self._full_products += max(len(present) - _FEW, 0)
        return signs[directions]

    def _sign(self, form: IntVector, index: int) -> int:
        product = dot(form, self._vectors[index])
        return (product > 0) - (product < 0)


def _units(points: Sequence[Sequence[int]]) -> list[int]:
    """Return a typical bit length for each coordinate; for value, typical near the margin."""
    units = [
        median_low([each.bit_length() for each in axis if each] or [0])
        for axis in zip(*points, strict=True)
    ]
    distances = sorted(
        profit.bit_length()
        - max(each.bit_length() - unit for each, unit in zip(rest, units[1:], strict=True) if each)
        for profit, *rest in points
        if profit and any(rest)
    )
    if distances:
        units[VALUE] = distances[len(distances) // 16]
    return units
