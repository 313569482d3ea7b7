"""The instances behind the conformance vectors.

Each short one states what it should accept, worked out apart from the code. Generation fails if
the reference disagrees, so a vector tests what its name says.
"""
