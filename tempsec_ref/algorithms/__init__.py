"""The reference: the three algorithms of "Think Eternally", line for line.

A number at the end of a line is the line of the paper's pseudocode. Statements without one keep
the record of what was seen and why each decision fell as it did.
"""

__all__: list[str] = []
