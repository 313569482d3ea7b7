"""Packing LPs, solved exactly: a float solver hints, exact pivots repair, a checker accepts."""

__all__: list[str] = []
