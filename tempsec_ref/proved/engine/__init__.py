"""The reference's decisions, one item at a time, in O(log² n) amortised comparisons each.

Nothing is changed in place: each step returns what the next one needs.
"""
