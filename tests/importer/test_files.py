"""Archives, what a workbook hides, nested JSON, and code pages that break a file's syntax."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import openpyxl
import pytest

from tests.importer.logs import CLEAN, bytes_of, edited, imported, refusal, rows_of, saved

ROWS = [["arrival", "value"], [0, 5], [4, 900], [9, 6]]


def zipped(*names):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, CLEAN)
    return content.getvalue()


def tarred():
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("log.csv"))
    return content.getvalue()


ARCHIVES = {
    "zip": zipped("log.csv"),
    "zip of two": zipped("march/log.csv", "april.xlsx"),
    "tar": tarred(),
    **{kind.__name__: kind.compress(CLEAN.encode()) for kind in (gzip, bz2, lzma)},
    "zstd": b"\x28\xb5\x2f\xfd\x24",
    "7z": b"7z\xbc\xaf\x27\x1c",
    "rar": b"Rar!\x1a\x07\x01",
}


@pytest.mark.parametrize("kind", ARCHIVES)
def test_an_archive_is_named_as_one(tmp_path, kind):
    message = refusal(tmp_path, ARCHIVES[kind])
    assert "Unpack it" in message
    assert "--" not in message


def test_other_kinds_of_workbook_are_to_be_saved_again(tmp_path):
    plain = rb"schemas\.openxmlformats\.org/spreadsheetml/2006"
    strict = edited(saved(*ROWS), plain, b"purl.oclc.org/ooxml/spreadsheetml")
    assert "Strict Open XML. Save it as a plain" in refusal(tmp_path, strict, length="1")
    assert "save it as xlsx" in refusal(tmp_path, zipped("mimetype", "content.xml"))


@pytest.mark.parametrize(
    ("hide", "note"),
    [
        (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), "such as row 3."),
        (lambda sheet: sheet.row_dimensions.group(3, 4, hidden=True), "such as row 3."),
        (lambda sheet: setattr(sheet.column_dimensions["B"], "hidden", True), "column 2."),
        (lambda sheet: setattr(sheet, "sheet_state", "hidden"), '"Jobs" is hidden'),
        (lambda sheet: setattr(sheet, "sheet_state", "veryHidden"), '"Jobs" is hidden'),
        (lambda sheet: setattr(sheet.row_dimensions[3], "height", 0.5), None),
        (lambda sheet: sheet.parent["Sheet"].row_dimensions.group(1, 2, hidden=True), None),
    ],
)
def test_what_a_workbook_hides_is_read_with_a_note(tmp_path, hide, note):
    sheet = openpyxl.Workbook().create_sheet("Jobs")
    for row in ROWS:
        sheet.append(row)
    hide(sheet)
    found = imported(tmp_path, bytes_of(sheet.parent), length="1")
    assert rows_of(found) == [(0, 1, 5), (4, 1, 900), (9, 1, 6)]
    assert [note in each for each in found.notes] == ([True] if note else [])


def test_a_row_of_no_height_is_hidden(tmp_path):
    book = edited(saved(*ROWS), b'<row r="4"', b'<row ht="0" r="4"')
    assert "such as row 4." in imported(tmp_path, book, length="1").notes[0]


@pytest.mark.parametrize(
    ("nest", "path"),
    [
        (lambda value: {"usage": {"tokens": value}}, "usage.tokens"),
        (lambda value: {"a": {"b": {"c": {"Total_Cost": value}}}}, "a.b.c.total cost"),
        (lambda value: {"steps": [{"cost": 0}, {"cost": value}]}, "steps.1.cost"),
        (lambda value: {"tags": {"http.bytes": value}}, "tags.http.bytes"),
        (lambda value: {"a.b": value, "a": {"b": 0}}, "a.b"),
        (lambda value: {"vector": [*range(100)], "a": {"b": value}}, "a.b"),
    ],
)
@pytest.mark.parametrize("write", [json.dumps, lambda rows: "\n".join(map(json.dumps, rows))])
def test_a_path_leads_into_nested_json(tmp_path, nest, path, write):
    log = write([{"job": {"id": f"j{at}", "at": at}, **nest(v)} for at, v in ((0, 5), (9, 6))])
    found = imported(tmp_path, log, id="job.id", arrival="job.at", value=path, length="1")
    assert [(item.id, item.value) for item in found.instance.items] == [("j0", 5), ("j9", 6)]


def test_nested_columns_are_listed_and_may_be_missing_from_a_row(tmp_path):
    log = '{"arrival": 0, "use": {"n": 5}}\n{"arrival": 3, "use": null}\n'
    log += '{"arrival": 9, "use": {"n": 6}}\n'
    assert '"use", "use.n"' in refusal(tmp_path, log, length="1")
    for column in ("use.n", 3):
        assert 'line 2, column "use.n"' in refusal(tmp_path, log, length="1", value=column)


JSON_LINES = '{"id": "NAME", "arrival": 0, "value": 5}\n{"id": "b", "arrival": 9, "value": 6}\n'


@pytest.mark.parametrize(
    ("log", "name", "encoding"),
    [
        (JSON_LINES, "予約", "cp932"),
        (JSON_LINES, "時刻表", "cp932"),
        (JSON_LINES, "許功蓋", "big5"),
        (JSON_LINES, "淺色", "gbk"),
        (JSON_LINES, "予約", "iso2022_jp"),
        ("id,arrival,value\nNAME,0,5\nb,9,6\n", "予約", "iso2022_jp"),
        ("id,arrival,value\nNAME,0,5\nb,9,6\n", "예약", "cp949"),
        ("arrival|value|id\n0|5|NAME\n9|6|b\n", "ポスト", "cp932"),
    ],
)
def test_a_code_page_is_asked_for_whatever_it_breaks(tmp_path, log, name, encoding):
    content = log.replace("NAME", name).encode(encoding)
    assert "--encoding" in refusal(tmp_path, content, length="1", skip_invalid=True)
    assert imported(tmp_path, content, length="1", encoding=encoding).instance.items[0].id == name
