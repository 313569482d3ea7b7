"""Judging other implementations: recorded results, and live programs."""

__all__: list[str] = []
