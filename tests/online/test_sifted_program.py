import numpy as np
import pytest
from scipy.optimize import linprog

from tempsec_ref.online.sifted_program import SiftedProgram


def test_parking_columns_does_not_change_the_prices(monkeypatch):
    """Wrong prices would change no decision, only slow each one, so nothing else would notice."""
    monkeypatch.setattr("tempsec_ref.online.sifted_program._KEPT", 3)
    rng, program = np.random.default_rng(0), SiftedProgram(2)
    values, demands, sizes, limit = rng.random(80), rng.random((80, 2)), np.ones(80), 0.0
    for count in range(1, 81):
        program.add([values[count - 1]], [demands[count - 1]], 1)
        sizes[grown := rng.integers(count)] += 1
        program.resize(grown, sizes[grown])
        limit += rng.choice([0.01, 0.2, 2])
        bounds = [(0, size) for size in sizes[:count]]
        full = linprog(-values[:count], demands[:count].T, [limit, limit], bounds=bounds)
        assert program.prices(np.full(2, limit)) == pytest.approx(-full.ineqlin.marginals, abs=1e-6)
    assert len(program._held) < 20
