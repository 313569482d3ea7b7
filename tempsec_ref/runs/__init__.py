"""Whole instances through either engine: results, comparisons and explanations."""

__all__: list[str] = []
