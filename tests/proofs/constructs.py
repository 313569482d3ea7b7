"""Functions that the package does not have, for constructs and corners that it does not use."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from itertools import accumulate

OFFSET = -3


@dataclass(frozen=True)
class Span:
    start: Fraction
    end: Fraction

    @property
    def size(self) -> Fraction:
        return self.end - self.start

    def shifted(self, by: Fraction) -> Fraction:
        return self.start + by


def arithmetic(a: int, b: int) -> Fraction:
    return a - (b - OFFSET) * -a // 4 - Fraction(a - b, 2 * 3) - (a + 1)


def logic(a: int, b: int) -> int:
    return 1 if (a < b or not (a != 2 or b > 1)) and (a >= 0) | (b > 0) & (a <= 1) else 0


def swap(a: int, b: int) -> int:
    a, b = b, a - b
    if a > b:
        a += 10
    elif a == b:
        b = 7
    else:
        a, b = 0, a
    return 2 * a - b


def nested_return(a: int, b: int) -> int:
    total = 0
    for first in (a, b, *[1, 2]):
        for place, second in enumerate([b, a]):
            if first + second == 3:
                return total
            total += place + first
        total *= 2
    return -total


def records(a: Fraction, b: Fraction) -> Fraction:
    span = Span(a, b)
    return span.size if span in [Span(a, a), Span(0, 3)] else span.shifted(b)


def _weighted(mapping: Mapping[int, int]) -> int:
    values = tuple(value for _, value in mapping.items())
    return sum((place + 1) * value for place, value in enumerate(values))


def repeated_keys(a: int, b: int) -> int:
    first = {key: place for place, key in enumerate([a, 2, b, a])}
    merged = {**first, **{key: key for key in [5, b]}}
    return _weighted(merged) + (merged[2] if 3 in merged else 0)


def stable_sort(a: int, b: int) -> int:
    def by_half(left: int, right: int) -> int:
        return left // 2 - right // 2

    return _digits(sorted([3, a, 2, b, 0], key=cmp_to_key(by_half)))


def _digits(numbers: Sequence[int]) -> int:
    total = 0
    for number in numbers:
        total = 10 * total + number
    return total


def text_order(a: int, b: int) -> int:
    names = ['"', "Z", "\uff5e", "\U0001f600", "Za"]
    return sum(
        a if left < right else b for left in names for right in ["Z", "\uff5e"] if left != ""
    )


def running(a: int, b: int) -> Iterator[int]:
    for each in [a, b, a]:
        if each > 0:
            yield each
        b += each
    yield b


def parts(a: int, b: int) -> int:
    number = Fraction(6 * a, 4 * b - 2)
    return 100 * number.numerator + number.denominator + a.denominator + 123_456_789_012


def _origin() -> tuple[int, str, int]:
    return 0, "b", 1


def tuples(a: int, b: int) -> int:
    point = (a, "b" if b != 2 else "ab", b)
    fst, _, _ = point  # the name of the function that takes a part in Coq
    row = (fst, b, 5, a * b)
    return _digits([row[0], row[1], row[2], row[3]]) + (100 if point < _origin() else 0)


def indexing(a: int, b: int) -> int:
    rows = [[a, b], [7], [1, 2, 3, 4, 5, b]]
    return 100 * rows[-1][a] + 10 * len(rows[b // 3]) + len({len(row) // 3: 0 for row in rows})


def _half(number: int) -> int:
    return number // 2


def sorting(a: int, b: int) -> int:
    pairs = sorted([(a, 3), (b, 1), (1, 2)])
    return _digits([*sorted([3, a, 2, b, 0], key=_half), *[last for _, last in pairs]])


def searching(a: int, b: int) -> int:
    unsorted = [2, a, 0, 3, 1, b, 2]
    places = [bisect_left(sorted(unsorted), a), bisect_left(unsorted, b), bisect_left([a], b)]
    return _digits([*places, *tuple(accumulate(unsorted, initial=b))])


def updating(a: int, b: int) -> int:
    counts: Mapping[int, int] = {}
    for key in [a, 2, b, a]:
        counts = {**counts, key: counts.get(key, 7) + 1}
    return _weighted(counts)


NUMERIC = (
    *(arithmetic, logic, swap, nested_return, records, repeated_keys, stable_sort, text_order),
    *(parts, tuples, indexing, sorting, searching, updating),
)
