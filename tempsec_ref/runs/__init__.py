"""Whole instances through either engine: results, comparisons and explanations."""
