"""A sorted collection that sums the weights before a key in O(log n).

Sorted-container libraries count entries; none of them sums exact weights.
"""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from tempsec_ref.model.numbers import Number, scaled

Key = tuple[int, Number, int, str]
_FAN_OUT = 64


@dataclass(slots=True)
class _Node:
    """A B-tree node. An inner node keeps the greatest key of each child but the last."""

    keys: list[Key]
    weights: list[int]
    children: list["_Node"]
    denominator: int

    def split(self) -> tuple[Key, "_Node"]:
        """Give away the upper half, and return it with the greatest key that stays."""
        half = len(self.weights) // 2
        upper = _Node(self.keys[half:], self.weights[half:], self.children[half:], self.denominator)
        del self.keys[half:], self.weights[half:], self.children[half:]
        return self.keys.pop() if self.children else self.keys[-1], upper


class PrefixTree:
    """Weights are integers over one denominator; a node catches up with it when next visited."""

    def __init__(self) -> None:
        self._denominator = 1
        self._root = _Node([], [], [], 1)

    def insert(self, key: Key, weight: Number) -> Number:
        """Add an entry, and return the total weight of those with smaller keys."""
        self._denominator = lcm(self._denominator, weight.denominator)
        before = self._insert(self._root, key, scaled(weight, self._denominator))
        if len(self._root.weights) > _FAN_OUT:
            self._root = _Node([], [0], [self._root], self._denominator)
            self._split_child(self._root, 0)
        return before if self._denominator == 1 else Fraction(before, self._denominator)

    def _insert(self, node: _Node, key: Key, weight: int) -> int:
        if node.denominator != self._denominator:
            factor = self._denominator // node.denominator
            node.weights = [each * factor for each in node.weights]
            node.denominator = self._denominator
        place = bisect_left(node.keys, key)
        before = sum(node.weights[:place])
        if not node.children:
            node.keys.insert(place, key)
            node.weights.insert(place, weight)
            return before
        node.weights[place] += weight
        before += self._insert(node.children[place], key, weight)
        if len(node.children[place].weights) > _FAN_OUT:
            self._split_child(node, place)
        return before

    @staticmethod
    def _split_child(node: _Node, place: int) -> None:
        lower = node.children[place]
        greatest, upper = lower.split()
        node.keys.insert(place, greatest)
        node.children.insert(place + 1, upper)
        node.weights[place : place + 1] = [sum(lower.weights), sum(upper.weights)]
