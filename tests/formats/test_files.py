import csv
import errno

import pytest

from tempsec_ref import InputError, UnfinishedError
from tempsec_ref.formats.files import write_text
from tempsec_ref.formats.spreadsheet import write_csv


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), UnfinishedError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_earlier_file_and_no_draft(tmp_path, fault, raised):
    def pieces():
        yield "new"
        raise fault

    write_text(tmp_path / "out", ["old"])
    with pytest.raises(raised):
        write_text(tmp_path / "out", pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_link_and_a_mode_survive_rewriting(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    write_text(tmp_path / "link", ["new"])
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_a_missing_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_text(tmp_path / "no" / "out", [])


def test_text_is_never_a_formula(tmp_path):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "a;=1", 'a"\n=1']
    write_csv(tmp_path / "out.csv", ["id"], [[text] for text in texts])
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [row["id"] for row in csv.DictReader(file)]
    assert cells == [*(f"'{text}" for text in texts[:6]), *texts[6:]]
