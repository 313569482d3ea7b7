"""Translates a pure, typed part of Python into Coq, construct by construct. It is trusted.

`spec/proofs/base/Python.v` gives each construct its meaning. Where Python raises, on a missing key
or a division by zero, Coq goes on with 0. Whatever else could differ is refused. It knows:

- Types: `int`, `Fraction`, `bool`, `str`, sequences, tuples of fixed length, mappings, `X | None`,
  functions, and frozen dataclasses with methods and properties.
- Statements: assignment, `+=`, `if`, `for`, `return`, `yield`, and a nested `def` just before the
  `return`.
- Operators: `+ - * //`, single comparisons, `<` on tuples, `in`, `and or not`, `&` and `|` on
  Booleans, and `a if b else c`.
- Access: `mapping[key]`, `mapping.get(key, default)`, `sequence[place]`, a tuple's part by its
  number, `.numerator` and `.denominator`.
- Displays: `(a, *b)`, `[a, *b]`, `[a for …]`, `{}`, `{**a, **b}`, `{**a, k: v}` and `{k: v for …}`.
- Calls: typed functions by position, `Fraction(a, b)`, `.items()`, `len`, `enumerate`, `sorted`,
  `bisect_left`, `tuple(accumulate(…, initial=…))`, and `all`, `sum` or `tuple` of a generator.
"""
