"""Proofs by induction, for every number of items and every capacity.

Z3 discharges each base and each step. Trusted are Z3, the induction principle that joins the
obligations, and the match of each model to the code, which the tests sample.
"""
