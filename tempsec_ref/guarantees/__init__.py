"""What the theorems promise, for given parameters or for an instance."""

__all__: list[str] = []
