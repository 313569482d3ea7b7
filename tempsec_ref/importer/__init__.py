"""Logs as people save them, turned into instances."""

__all__: list[str] = []
