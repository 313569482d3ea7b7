"""The benchmarks in hindsight: OPT and its relaxation OPT*."""
