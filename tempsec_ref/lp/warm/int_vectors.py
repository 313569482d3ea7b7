"""Sparse vectors of integers. A *form* is a vector that is meant to be multiplied with others."""

from math import gcd

IntVector = dict[int, int]
"""The entries that are not zero, by axis. Axis 0 is value, and the resources count from 1."""

VALUE = 0


def dot(form: IntVector, vector: IntVector) -> int:
    """Return the inner product."""
    if len(form) < len(vector):
        form, vector = vector, form
    total = 0
    for axis, entry in vector.items():
        if axis in form:
            total += form[axis] * entry
    return total


def times(factor: int, vector: IntVector) -> IntVector:
    """Return a multiple other than 0."""
    return {axis: factor * entry for axis, entry in vector.items()}


def combine(a: int, first: IntVector, b: int, second: IntVector) -> IntVector:
    """Return a·first + b·second."""
    total = times(a, first)
    for axis, entry in second.items():
        total[axis] = total.get(axis, 0) + b * entry
    return {axis: entry for axis, entry in total.items() if entry} if 0 in total.values() else total


def reduced(vector: IntVector) -> IntVector:
    """Return the shortest vector of integers that points the same way."""
    divisor = gcd(*vector.values())
    return {axis: entry // divisor for axis, entry in vector.items()} if divisor > 1 else vector


def eliminate(form: IntVector, row: IntVector, vector: IntVector) -> IntVector:
    """Add the multiple of `row` that makes a form zero on `vector`, where `row` is negative."""
    excess = dot(form, vector)
    return reduced(combine(-dot(row, vector), form, excess, row)) if excess else form
