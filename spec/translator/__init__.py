"""Translates a pure, typed part of Python into Coq, construct by construct. It is trusted.

`spec/proofs/base/Python.v` gives each construct its meaning. Where Python raises, on a missing key
or a division by zero, Coq goes on with 0. Whatever else could differ is refused.
"""
