"""Files in and out: instances, results and logs."""

__all__: list[str] = []
