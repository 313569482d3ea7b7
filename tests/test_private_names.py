"""Where the package leans on a library's insides. If one of these fails, mind the version caps."""

import io
from decimal import Decimal

import openpyxl
from pydantic import TypeAdapter

from tempsec_ref import IdenticalItem


def test_pydantic_never_changes_the_set_of_given_fields_that_frozen_models_share():
    first, second = (IdenticalItem(id=name, value=1, arrival=0) for name in "ab")
    assert first.model_fields_set is second.model_fields_set
    assert first.model_copy(update={"tiebreak": 1}).model_fields_set > first.model_fields_set
    assert second.model_dump(exclude_unset=True).keys() == {"id", "value", "arrival"}


def test_openpyxl_has_the_streamed_sheet_and_its_source_that_the_importer_reads():
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

    openpyxl.Workbook().save(file := io.BytesIO())
    (sheet,) = openpyxl.load_workbook(file, read_only=True).worksheets
    assert isinstance(sheet, ReadOnlyWorksheet)
    assert b"<sheetData" in sheet._get_source().read()


def test_the_manual_is_right_that_only_our_readers_of_json_keep_long_decimals():
    long = "0.30000000000000000001"
    text = f'{{"id": "a", "arrival": 0, "value": {long}}}'
    assert IdenticalItem.model_validate_json(text).value == Decimal(long)
    assert TypeAdapter(IdenticalItem).validate_json(text).value == Decimal("0.3")
