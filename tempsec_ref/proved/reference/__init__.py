"""The three algorithms of "Think Eternally", line for line.

A number at the end of a line is the line of the paper's pseudocode.
"""
