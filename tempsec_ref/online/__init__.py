"""Feeds items to the proved engine as they come, and explains what it decides."""

__all__: list[str] = []
