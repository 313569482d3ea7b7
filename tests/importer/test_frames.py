"""An open file or a data frame gives the instance that the same log gives as a file."""

import io
from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pandas as pd
import polars as pl
import pytest

from tempsec_ref import InputError, LogOptions, import_log

TEXT = """id,arrival,duration,value
#1,2025-01-01T00:00:00Z,90min,0.1
é,2025-01-03T12:00:00.5Z,25h,1.234
"""
COLUMNS = {
    "id": ["#1", "é"],
    "arrival": [datetime(2025, 1, 1, tzinfo=UTC), datetime(2025, 1, 3, 12, 0, 0, 500_000, UTC)],
    "duration": [timedelta(minutes=90), timedelta(hours=25)],
    "value": [0.1, 1.234],
}
ONE_SLOT = LogOptions(capacity=1)
SOURCES = {
    "text": lambda: io.StringIO(f"\ufeff{TEXT}"),
    "bytes": lambda: io.BytesIO(TEXT.encode("utf-16")),
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "pandas with an index": lambda: pd.DataFrame(COLUMNS).set_index("arrival"),
    "pandas with float32": lambda: pd.DataFrame(COLUMNS).astype({"value": "float32"}),
    "pandas with its own types": lambda: pd.DataFrame(COLUMNS).convert_dtypes(),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "polars with float32": lambda: pl.DataFrame(COLUMNS).cast({"value": pl.Float32}),
}


@pytest.mark.parametrize("name", SOURCES)
def test_each_source_gives_the_same_instance(name, tmp_path):
    (tmp_path / "log.csv").write_text(TEXT, "utf-8")
    expected = import_log(tmp_path / "log.csv", ONE_SLOT).instance
    assert import_log(SOURCES[name](), ONE_SLOT).instance == expected


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])
@pytest.mark.parametrize("missing", [None, float("nan")])
def test_a_missing_value_is_an_invalid_row(frame, missing):
    log = frame({"arrival": [0, 5, 2**60 + 1], "duration": [1, 1, 1], "value": [1.0, missing, 2.0]})
    with pytest.raises(InputError, match='the frame, line 2, column "value": the cell is empty'):
        import_log(log, ONE_SLOT)
    skipping = ONE_SLOT.model_copy(update={"skip_invalid": True})
    assert import_log(log, skipping).instance.gamma == Fraction(1, 2**60 + 1)


def test_nanoseconds_are_kept():
    times = {"arrival": [10**18, 10**18 + 7], "duration": [3, 3], "value": [1, 1]}
    polars = pl.DataFrame(times).cast({"arrival": pl.Datetime("ns"), "duration": pl.Duration("ns")})
    pandas = pd.DataFrame(times).astype(
        {"arrival": "datetime64[ns]", "duration": "timedelta64[ns]"}
    )
    assert {import_log(it, ONE_SLOT).instance.gamma for it in (polars, pandas)} == {Fraction(3, 7)}


@pytest.mark.parametrize(
    ("mode", "encoding", "remedy"), [("r", "ascii", 'with "rb"'), ("a", "utf-8", "for reading")]
)
def test_a_file_that_is_opened_wrongly_gets_its_remedy(mode, encoding, remedy, tmp_path):
    (log := tmp_path / "log.csv").write_text(TEXT, "utf-8")
    with log.open(mode, encoding=encoding) as file, pytest.raises(InputError, match=remedy):
        import_log(file, ONE_SLOT)
