"""The compiled loops run whatever has become of Numba's cache on disk."""

import numba
import pytest

from tempsec_ref.experiments.kernels import _kernel


def double(number):
    return 2 * number


def test_a_kernel_runs_where_no_folder_can_hold_its_cache(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(double)
    assert _kernel(double)(4) == 8


def test_a_kernel_runs_with_a_cache_that_was_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert _kernel(double)(4) == 8
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:20])
    assert _kernel(double)(5) == 10
