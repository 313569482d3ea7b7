"""`tempsec run` on a whole file of `identical` or `lengths`, with no model for each item.

Building items, decisions and fractions takes most of a run's time and memory, so this path keeps
plain integers. It reports no errors of its own: whatever it doubts is left to the models. Tests
hold its output to that of the reference, byte for byte.
"""

__all__: list[str] = []
