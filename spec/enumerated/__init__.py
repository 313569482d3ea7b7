"""Exact probabilities and worst cases in the paper's model of N rounds, at small sizes."""
