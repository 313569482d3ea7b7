"""Algorithms 1 and 3 as production code has them: an AVL tree and a binary heap, in any profile.

`tree_bugs.py` plants its bugs in this text. The functions up to `Node` are there for those.
"""

import json
import sys
from fractions import Fraction


def signed(number, bits):
    return (int(number) + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def polynomial_hash(text, factor):
    return sum(ord(char) * factor**power for power, char in enumerate(text[::-1])) % 2**32


def nodes_of(node):
    return [*nodes_of(node.child[0]), node, *nodes_of(node.child[1])] if node else []


def forget(node, item):
    while node:
        node.count, node.total = node.count - item.live, node.total - item.live * item.duration
        node = None if node is item else node.child[is_better(node, item)]
    item.live = 0


def nth(node, place):
    while place != (before := count(node.child[0])) or not node.live:
        side = place >= before
        node, place = node.child[side], place - side * (before + node.live)
    return node


class Node:
    def __init__(self, message, gamma):
        self.id, self.tiebreak = message["id"], message["tiebreak"]
        self.value, self.duration = number(message["value"]), number(message.get("duration", gamma))
        self.density = None if isinstance(self.value, int) else self.value / self.duration
        self.child, self.live = [None, None], 1
        update(self)


def number(field):
    return Fraction(field) if isinstance(field, str) else field


def is_better(a, b):
    ours, theirs = a.density, b.density
    if ours is None:
        ours, theirs = a.value * b.duration, b.value * a.duration
    if ours != theirs:
        return ours > theirs
    if a.tiebreak != b.tiebreak:
        return a.tiebreak < b.tiebreak
    return a.id < b.id


def height(node):
    return node.height if node else 0


def count(node):
    return node.count if node else 0


def total(node):
    return node.total if node else 0


def update(node):
    left, right = node.child
    node.height = 1 + max(height(left), height(right))
    node.count = count(left) + node.live + count(right)
    node.total = total(left) + node.live * node.duration + total(right)
    return node


def rotate(node, side):
    top = node.child[side]
    node.child[side] = top.child[not side]
    top.child[not side] = update(node)
    return update(top)


def insert(node, item, better, depth=0):
    """Return the new root, and add the number and length of the better items to `better`."""
    if node is None:
        return item
    side = is_better(node, item)
    if side:
        better[0] += count(node.child[0]) + node.live
        better[1] += total(node.child[0]) + node.live * node.duration
    node.count += 1
    node.total += item.duration
    child = node.child[side] = insert(node.child[side], item, better, depth + 1)
    node.height = max(node.height, child.height + 1)
    if child.height - height(node.child[not side]) < 2:
        return node
    if height(child.child[not side]) > height(child.child[side]):
        node.child[side] = rotate(child, not side)
    return rotate(node, side)


def push(heap, entry):
    at = len(heap)
    heap.append(entry)
    while at and heap[(at - 1) // 2] > entry:
        heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
    heap[at] = entry


def pop(heap):
    first, last, at = heap[0], heap.pop(), 0
    while (child := 2 * at + 1) < len(heap):
        child += child + 1 < len(heap) and heap[child + 1] < heap[child]
        if last <= heap[child]:
            break
        heap[at], at = heap[child], child
    heap[at : at + 1] = [last][: len(heap)]
    return first


class Run:
    def __init__(self, start):
        self.start, self.gamma = start, number(start["gamma"])
        self.capacity = start["capacity"]
        self.alpha = number(start.get("alpha", 1))
        self.root, self.seen, self.heap, self.held, self.spare = None, [], [], {}, {}

    def is_tentative(self, item, now):
        better = [0, 0]
        self.seen.append(item)
        self.root = insert(self.root, item, better)
        room = now * self.capacity
        if self.start["problem"] == "identical":
            cutoff = room // self.gamma
            return better[0] < cutoff
        return better[1] < self.alpha * room

    def decide(self, message):
        item, now = Node(message, self.start["gamma"]), number(message["arrival"])
        while self.heap and self.heap[0][0] < now:
            self.held.pop(pop(self.heap)[1], None)
        accepted = self.is_tentative(item, now) and len(self.held) < self.capacity
        if accepted:
            key = item.id
            self.held[key] = item
            push(self.heap, (now + item.duration, key))
        return {"id": message["id"], "accepted": accepted}


def answers(lines):
    for message in map(json.loads, lines):
        if message["type"] == "start":
            run = Run(message)
        else:
            yield run.decide(message)


if __name__ == "__main__":
    for answer in answers(sys.stdin):
        print(json.dumps(answer), flush=True)
