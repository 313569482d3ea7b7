"""The reference's decisions, computed incrementally. Tested against `algorithms`."""

__all__: list[str] = []
