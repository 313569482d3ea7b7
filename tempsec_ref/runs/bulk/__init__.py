"""`tempsec run` on a whole file of `identical` or `lengths`, with no model for each item.

Models for items and decisions would take most of a run's time and memory, so this reads and writes
without them. The proved engine decides, as in any other run. A file with any fault is left to the
models, which name it. Tests hold the output to that of the reference, byte for byte.
"""
