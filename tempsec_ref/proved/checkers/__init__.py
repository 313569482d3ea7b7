"""Checks on what a solver has found. They trust nothing about how it was found."""
