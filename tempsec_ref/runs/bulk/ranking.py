"""Exact orders and prefix sums over plain integers."""

from collections.abc import Sequence


def order_keys(tops: Sequence[int], bottoms: Sequence[int]) -> list[int]:
    """Return integers that compare just as the fractions do.

    Two different fractions are at least 1 over the product of their bottoms apart. Scaled by the
    square of the largest bottom they are at least 1 apart, and so round down to different integers.

    >>> order_keys([1, 2, 2], [3, 6, 5])
    [12, 12, 14]
    """
    scale = max(bottoms, default=1) ** 2
    return [top * scale // bottom for top, bottom in zip(tops, bottoms, strict=True)]


def weights_ahead(
    arrivals: Sequence[int], ranking: Sequence[int], weights: Sequence[int]
) -> list[int]:
    """For each of 0, 1, 2... add up the weights of the numbers that precede it in both orders.

    >>> weights_ahead([0, 1, 2], [1, 2, 0], [100, 10, 1])
    [0, 0, 10]

    `sums` is a Fenwick tree over the places in the ranking, so each takes O(log n).
    """
    size = len(ranking)
    places, ahead, sums = [0] * size, [0] * size, [0] * (size + 1)
    for place, number in enumerate(ranking):
        places[number] = place
    for number in arrivals:
        total, node = 0, places[number]
        while node:
            total += sums[node]
            node &= node - 1
        ahead[number] = total
        node, weight = places[number] + 1, weights[number]
        while node <= size:
            sums[node] += weight
            node += node & -node
    return ahead
