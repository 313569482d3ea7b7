"""The benchmarks in hindsight: OPT and its relaxation OPT*."""

__all__: list[str] = []
