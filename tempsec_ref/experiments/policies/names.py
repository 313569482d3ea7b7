"""The name under which a Python policy's cells are stored, and whether it is unique."""

import sys
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import partial, reduce
from pathlib import PurePath

_SPELT_OUT = (type(None), bool, int, float, complex, str, bytes, Fraction, Decimal, range)
"""The `repr` of these gives the whole value. That of an array, say, leaves out the middle."""


def full_name(maker: object) -> str:
    """Return the module and name of what makes a policy, with any arguments that are bound."""
    if isinstance(maker, partial):
        return f"{full_name(maker.func)}{maker.args}{maker.keywords}"
    named = maker if hasattr(maker, "__qualname__") else type(maker)
    return f"{getattr(named, '__module__', '')}.{named.__qualname__}"


def is_told_apart(maker: object) -> bool:
    """Tell whether its full name leads back to it. That of a closure or an object does not."""
    if isinstance(maker, partial):
        return is_told_apart(maker.func) and _is_spelt_out((maker.args, maker.keywords))
    module = sys.modules.get(getattr(maker, "__module__", ""))
    path = getattr(maker, "__qualname__", "").split(".")
    found: object = reduce(lambda owner, name: getattr(owner, name, None), path, module)
    return found == maker  # a method is bound anew at each look


def _is_spelt_out(value: object) -> bool:
    if type(value) is dict:
        return _is_spelt_out(list(value.items()))
    if type(value) is tuple or type(value) is list:
        return all(map(_is_spelt_out, value))
    is_class = isinstance(value, type) and is_told_apart(value)
    return type(value) in _SPELT_OUT or isinstance(value, Enum | PurePath) or is_class
