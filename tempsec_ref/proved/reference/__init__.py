"""The reference: the three algorithms of "Think Eternally", line for line.

A number at the end of a line is the line of the paper's pseudocode. The theorems in spec/proofs are
about this source, so it keeps to the part of Python that spec/translator knows.
"""

__all__: list[str] = []
