"""Bugs of production code, each a change to `tree_and_heap.py`. Most need size or width to show."""

# ruff: noqa: E501 - a line for each bug

from pathlib import Path
from typing import NamedTuple

SOURCE = Path(__file__).with_name("tree_and_heap.py").read_text("utf-8")
PROFILES = ("exact", "float", "int64")
EXACTLY, INT64 = ("exact", "int64"), ("int64",)


class Bug(NamedTuple):
    problem: str
    old: str
    new: str
    profiles: tuple[str, ...] = PROFILES
    """Those that can show it."""

    def source(self):
        assert SOURCE.count(self.old) == 1, self.old
        return SOURCE.replace(self.old, self.new)


def after(problem, statement, *lines, profiles=PROFILES):
    """Add lines after a statement, at its depth."""
    margin = SOURCE[: SOURCE.index(statement)].rpartition("\n")[2]
    return Bug(problem, statement, f"\n{margin}".join([statement, *lines]), profiles)


ROOM = "room = now * self.capacity"
CUTOFF = "cutoff = room // self.gamma"
CAPACITY = 'self.capacity = start["capacity"]'
CROSS = "a.value * b.duration, b.value * a.duration"
RELEASE = "self.heap[0][0] < now"
FITS = "len(self.held) < self.capacity"
KEY = "key = item.id"
PUSH = "push(self.heap, (now + item.duration, key))"
ONE = 'self.start.get("horizon", 1)'
LAST_CUTOFF = f"{ONE} * self.capacity // self.gamma"
IS_WHOLE = f"round({ONE} / self.gamma, 9) % 1 == 0"
WORST = "forget(self.root, nth(self.root, self.root.count - 1))"

# fmt: off
BUGS = {
    # The tree
    "a rotation high in the tree leaves a stale count": Bug("identical", "= update(node)\n", "= update(node) if node.height < 11 else node\n"),
    "a double rotation deep down leaves a stale sum": after("lengths", "node.child[side] = rotate(child, not side)", "if depth > 10: child.total -= child.duration"),
    "counts in 8 bits": Bug("identical", "    node.count += 1", "    node.count = (node.count + 1) % 256"),
    "a rank that saturates at 4,095": Bug("identical", "better[0] < cutoff", "min(better[0], 4095) < cutoff"),
    "no balancing, and a stack of 1,000": Bug("identical", "    if child.height - height(node.child[not side]) < 2:", "    assert depth < 1000\n    if True:"),
    "a search path of 13 levels": Bug("lengths", "    if side:", "    if side and depth < 13:"),
    "forgets items far below the cut-off": after("identical", CUTOFF, f"if self.root.count > 4 * cutoff + 64: {WORST}"),
    "keeps only the best 4,096": after("identical", ROOM, f"if self.root.count > 4096: {WORST}"),
    "keeps only the best 2,048 by density": after("lengths", ROOM, f"if self.root.count > 2048: {WORST}"),
    "keeps only the last 4,096": after("lengths", ROOM, "if len(self.seen) > 4096: forget(self.root, self.seen[-4097])"),
    "loses one item when a pool of 4,096 grows": after("identical", ROOM, "if len(self.seen) == 4097: forget(self.root, nth(self.root, 0))"),
    "counts one item twice at each 1,024": after("lengths", ROOM, "if len(self.seen) % 1024 == 0: self.root = insert(self.root, Node({**vars(item), 'id': item.id + '+'}, 0), [0, 0])"),
    "buckets of at most 512 equal values": after("identical", ROOM, "self.spare[item.value] = self.spare.get(item.value, 0) + 1", "if self.spare[item.value] > 512: forget(self.root, item)"),
    "a cut-off that is cached once the tree is large": after("identical", CUTOFF, "if len(self.seen) < 2000 or len(self.seen) % 8 == 0: self.spare[0] = cutoff", "cutoff = self.spare[0]"),
    "a shortcut for the best 1%": Bug("lengths", "better[1] < self.alpha * room", "better[1] < self.alpha * room or (len(self.seen) > 1000 and better[0] < len(self.seen) // 100)"),
    # The last cut-off
    "keeps 95% of what can still matter": after("identical", CUTOFF, f"if 50 < 0.95 * ({LAST_CUTOFF}) < self.root.count - 1: {WORST}"),
    "keeps one too few, of a thousand or more": after("identical", CUTOFF, f"if 1000 <= {LAST_CUTOFF} <= self.root.count: {WORST}", profiles=EXACTLY),
    "drops the item that crosses the last budget": after("lengths", ROOM, f"while self.root.count > 500 and self.root.total > self.alpha * {ONE} * self.capacity: {WORST}", profiles=EXACTLY),
    "keeps 99% of the last budget": after("lengths", ROOM, f"while self.root.count > 500 and self.root.total - self.gamma > 0.99 * self.alpha * {ONE} * self.capacity: {WORST}"),
    # Special cases that only a long history shows
    "a shortcut where 1/γ is whole": Bug("identical", "better[0] < cutoff", f"better[0] < cutoff + 2 * (len(self.seen) > 2000 and {IS_WHOLE})"),
    "a shortcut where 1/γ is not whole": Bug("identical", "better[0] < cutoff", f"better[0] < cutoff + 2 * (len(self.seen) > 2000 and not {IS_WHOLE})"),
    "a shortcut for one slot": after("identical", ROOM, f"if self.capacity == 1 and self.root.count > 64: {WORST}"),
    "never releases where γ is above 1/2": Bug("lengths", RELEASE, f"{RELEASE} and (2 * self.gamma <= {ONE} or len(self.seen) < 100)"),
    "a slot stays taken in a small case after a large one": Bug("identical", "run = Run(message)", "old, run = vars().get('run'), Run(message); run.held.update({0: 0} if old and len(old.seen) > 4000 and run.capacity < 4 else {})"),
    # The order of fields
    "remembers where the first arrival had its value": Bug("identical", "item, now = Node(message,", "message = {**message, 'value': [*message.values()][self.spare.setdefault(0, [*message].index('value'))]}; item, now = Node(message,"),
    # The heap
    "releases late once 128 are held": Bug("identical", RELEASE, "self.heap[0][0] + (len(self.heap) >= 128) * Fraction(self.gamma) / 100 < now"),
    "releases early once 1,000 are held": Bug("identical", RELEASE, f"({RELEASE} or (len(self.heap) > 1000 and self.heap[0][0] == now))", EXACTLY),
    "sweeps only now and then once 2,000 are held": Bug("lengths", RELEASE, f"{RELEASE} and (len(self.heap) < 2000 or len(self.seen) % 4 == 0)"),
    "sifts up six levels at most": Bug("lengths", "while at and heap", "while at and 64 * at > len(heap) and heap"),
    "sifts down past the right child of a large heap": Bug("lengths", "child += child + 1 < len(heap)", "child += child < 200 and child + 1 < len(heap)"),
    "a queue in place of a heap above 256": Bug("lengths", "while at and heap", "while len(heap) <= 256 and at and heap"),
    "loses an end when an array of 4,096 grows": after("identical", PUSH, "if len(self.heap) == 4097 and not self.spare: self.spare[0] = self.held.pop(self.heap.pop()[1])"),
    "loses an end when a drained array shrinks": after("lengths", "self.held.pop(pop(self.heap)[1], None)", "self.spare[0] = max(self.spare.get(0, 0), len(self.heap))", "if self.spare[0] >= 128 and len(self.heap) == self.spare[0] // 4: self.heap.pop()"),
    "a ring of 1,024": after("identical", PUSH, "if len(self.heap) > 1024: self.held.pop(pop(self.heap)[1])"),
    "a ring that is full at a power of two": Bug("identical", FITS, f"{FITS} - (self.capacity >= 256 and self.capacity & (self.capacity - 1) == 0)"),
    "a set of ends": Bug("lengths", KEY, "key = now + item.duration"),
    "the number held in 8 bits": Bug("lengths", FITS, "len(self.held) % 256 < self.capacity"),
    "one slot too many above 4": Bug("identical", FITS, f"{FITS} + (self.capacity > 4)"),
    "a slot that leaks at each 2,048th acceptance": after("identical", PUSH, "self.spare[key] = 1", "if len(self.spare) % 2048 == 0: self.held[key, 0] = item"),
    # Ids
    "held by Java's hash": Bug("identical", KEY, "key = polynomial_hash(item.id, 31)"),
    "held by djb2": Bug("lengths", KEY, "key = polynomial_hash(item.id, 33)"),
    "held by CRC-32": Bug("identical", KEY, "key = __import__('zlib').crc32(item.id.encode())"),
    "held without case": Bug("lengths", KEY, "key = item.id.lower()"),
    "held by the first 32 characters": Bug("identical", KEY, "key = item.id[:32]"),
    "ordered by the first 16 characters": Bug("lengths", "a.id < b.id", "a.id[:16] < b.id[:16]"),
    "a repeated hash is taken for a repeated item": after("lengths", ROOM, "if self.spare.setdefault(polynomial_hash(item.id, 31), item) is not item: forget(self.root, item)"),
    # Widths
    "a capacity in 16 bits": Bug("lengths", CAPACITY, f"{CAPACITY} % 2**16"),
    "a capacity in a signed int": Bug("identical", CAPACITY, 'self.capacity = signed(start["capacity"], 32)'),
    "a capacity in an unsigned int": Bug("lengths", FITS, f"{FITS} % 2**32"),
    "a capacity that saturates": Bug("identical", CAPACITY, 'self.capacity = min(start["capacity"], 2**31 - 1)'),
    "allocates the capacity": after("identical", CAPACITY, "assert self.capacity < 2**30, 'out of memory'"),
    "a cut-off in 16 bits": Bug("identical", CUTOFF, "cutoff = room // self.gamma % 2**16"),
    "a cut-off in an unsigned int": Bug("identical", CUTOFF, "cutoff = room // self.gamma % 2**32"),
    "a cut-off in a signed long": Bug("identical", CUTOFF, "cutoff = signed(room // self.gamma, 64)", ("exact",)),
    "one more than the capacity in a signed long": Bug("identical", FITS, "len(self.held) + 1 < signed(self.capacity + 1, 64)", INT64),
    "tiebreaks subtracted in an int": Bug("identical", "a.tiebreak < b.tiebreak", "signed(a.tiebreak - b.tiebreak, 32) < 0"),
    "sums in 32 bits": Bug("lengths", "better[1] < self", "better[1] % 2**32 < self", INT64),
    "sums in doubles": Bug("lengths", "better[1] < self", "float(better[1]) < self", EXACTLY),
    "large sums in doubles": Bug("lengths", "better[1] < self", "(float if better[0] > 200 else Fraction)(better[1]) < self", EXACTLY),
    "cross products in 32 bits": Bug("lengths", CROSS, "signed(a.value * b.duration, 32), signed(b.value * a.duration, 32)", INT64),
    "cross products in doubles": Bug("lengths", CROSS, "float(a.value) * b.duration, float(b.value) * a.duration", INT64),
    "values read as doubles": Bug("identical", 'number(message["value"])', 'int(float(message["value"]))', INT64),
    "the cut-off in doubles": Bug("identical", CUTOFF, "cutoff = int(float(room) / float(self.gamma))", EXACTLY),
    "ends in 32 bits": Bug("lengths", "(now + item.duration, key)", "((now + item.duration) % 2**32, key)", INT64),
    "ends in doubles": Bug("identical", "(now + item.duration, key)", "(float(now + item.duration), key)", EXACTLY),
}

BEYOND_THE_DEFAULT = {
    "the number held in 16 bits": Bug("identical", FITS, "len(self.held) % 2**16 < self.capacity"),
    "a rank in 16 bits": Bug("identical", "better[0] < cutoff", "better[0] % 2**16 < cutoff"),
}
# fmt: on
