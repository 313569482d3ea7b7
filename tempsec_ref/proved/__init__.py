"""The code that the theorems in spec/proofs are about. It needs the standard library alone.

`reference` is the paper's pseudocode. `engine` takes the same decisions quickly, and `checkers`
vouch for what solvers find. Every function here is translated into Coq, and so keeps to the part of
Python that spec/translator knows.
"""
