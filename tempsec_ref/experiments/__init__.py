"""The paper's random model, sampled: simulations and the report."""

__all__: list[str] = []
