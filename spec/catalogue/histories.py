"""Long histories, for bugs that need many items: bounded buffers, drift, stale state."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from spec.catalogue.entry import Entry, build
from tempsec_ref.model.instances import draw
from tempsec_ref.oracle.conform.cases.sequence import SLOW

_SIZES = {"identical": (300, 300, 600), "packing": (24, 24, 24), "lengths": (300, 300, 600)}
"""A plain exact simplex takes minutes over hundreds of LPs, so one such history is on request."""

_Style = tuple[Callable[[int], int], str]
_STYLES: dict[str, _Style] = {
    "long-history": (
        lambda place: draw(0, "value", str(place)) % 1000,
        "Forgetting old items, or state that drifts over many arrivals.",
    ),
    "long-history-of-ties": (
        lambda place: draw(0, "value", str(place)) % 3,
        "A sort or heap that loses the tie order once it is large.",
    ),
    "long-history-falling": (
        lambda place: draw(0, "value", str(place)) % 400 + 600 - place,
        "Keeping only a fixed number of the best items, or only the most recent.",
    ),
}
_SETTINGS: dict[str, dict[str, object]] = {
    "identical": {"gamma": "1/25", "capacity": 10},
    "packing": {"gamma": "1/5", "capacities": {"cpu": 7, "ram": 8}, "epsilon": "1/10"},
    "lengths": {"gamma": "1/25", "capacity": 6, "alpha": "9/10"},
}


def entries() -> Iterator[Entry]:
    """Yield the histories. Their numbers come from SHA-256, which no Python release can change."""
    for problem, sizes in _SIZES.items():
        for (name, style), size in zip(_STYLES.items(), sizes, strict=True):
            yield _entry(problem, name, "long", size, style, _SETTINGS[problem])
    for problem, duration in (("identical", ""), ("lengths", "1/2")):
        rows = ";".join(f"i{place} {place} {600 + place}/1000 {duration}" for place in range(270))
        instance = build(problem, rows, {"gamma": "1/2", "capacity": 260})
        catches = "A buffer or counter of fixed size for the items that are held."
        accepts = " ".join(f"i{place}" for place in range(260))
        yield Entry("hundreds-held-at-once", "long", catches, instance, accepts)
    wide = (_STYLES["long-history"][0], "Keeping only the best 256 items, or the last 1,000.")
    yield _entry("identical", "large-cutoff", "long", 1_100, wide, {"gamma": "1/8", "capacity": 70})
    rows = ";".join(["first 99 0 0 cpu=9", *(f"i{place} 1 1/2 0 cpu=1" for place in range(39))])
    instance = build("packing", rows, {"gamma": 1, "capacities": {"cpu": 9}, "epsilon": 0})
    yield Entry(
        "oldest-item-still-competes", "long", "An LP over only the latest items.", instance, ""
    )
    roomy = _SETTINGS["packing"] | {"capacities": {"cpu": 40, "ram": 50}}
    yield _entry("packing", "very-long-history", SLOW, 200, _STYLES["long-history"], roomy)


def _entry(
    problem: str, name: str, tag: str, size: int, style: _Style, settings: dict[str, object]
) -> Entry:
    value_at, catches = style
    times = sorted(1 + draw(0, name, str(place)) % 1000 for place in range(size))
    rows = (
        f"i{place} {value_at(place)} {Fraction(time, 1000)} {_own_words(problem, place)}"
        for place, time in enumerate(times)
    )
    return Entry(name, tag, catches, build(problem, ";".join(rows), settings), None)


def _own_words(problem: str, place: int) -> str:
    first, second = (draw(0, purpose, str(place)) for purpose in ("first", "second"))
    if problem == "packing":
        return f"- cpu={1 + first % 4} ram={second % 6}"
    return f"{1 + first % 40}/1000" if problem == "lengths" else ""
