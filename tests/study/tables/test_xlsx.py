"""Workbooks are read as a spreadsheet shows them."""

import zipfile

import numpy as np
import pytest
from openpyxl.styles import Font

import finopt
from finopt.study.tables.sheet import MAX_COLUMNS
from tests.helpers import changed, refusal
from tests.study.tables.spreadsheets import (
    FULL,
    HEAD,
    HEADERS,
    RECORDS,
    book_of,
    fan,
    points,
    rows_of,
    save_book,
    typed_out,
    with_rows,
)

PARTS, CASES, _ = RECORDS.values()
PART, CASE, _ = HEADERS.values()


@pytest.fixture
def edited(tmp_path):
    """Saves rows as a workbook, after `edit` has had its sheet."""

    def save(rows, edit):
        book = book_of(data=rows)
        edit(book.active)
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return save


def test_a_merged_cell_holds_for_each_of_its_rows(edited):
    def merge(sheet):
        for area in ("B2:B3", "F3:F4"):
            sheet.merge_cells(area)

    both_copper = [*PARTS[:2], [*PARTS[2][:5], "copper"]]
    assert rows_of(with_rows("stock", edited([PART, *PARTS], merge))) == rows_of(typed_out("stock", both_copper))


def test_a_merged_title_and_merged_headings(edited):
    def merge(sheet):
        for area in ("A1:F1", "A2:A3", "B2:B3", "C2:E2", "F2:F3"):
            sheet.merge_cells(area)

    head = [
        ["Our parts"],
        ["Part", "Width (mm)", "Fins", "", "", "Material"],
        ["", "", "Number", "Height (mm)", "t (mm)"],
    ]
    assert rows_of(with_rows("stock", edited([*head, *PARTS], merge))) == rows_of(typed_out("stock"))


@pytest.mark.parametrize("heading", ["Fan speed (%)", "Fan speed"])
@pytest.mark.parametrize(("stored", "number_format"), [((1, 0.6), "0%"), ((1, 0.6), "0.0 %"), ((100, 60), '0"%"')])
def test_a_cell_that_shows_percent(edited, heading, stored, number_format):
    def format_speeds(sheet):
        for address, value in zip(("E2", "E4"), stored, strict=True):
            sheet[address], sheet[address].number_format = value, number_format

    path = edited([[*CASE[:4], heading], *CASES], format_speeds)
    assert rows_of(with_rows("cases", path)) == rows_of(typed_out("cases"))


def test_a_unit_in_the_number_format(edited):
    def format_widths(sheet):
        for cell in sheet["B"][1:]:
            cell.number_format = '0.0 "mm"'

    path = edited([["Part", "Width", *PART[2:]], *PARTS], format_widths)
    assert rows_of(with_rows("stock", path)) == rows_of(typed_out("stock"))


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


def strike_out(sheet):
    for cell in sheet[3]:
        cell.font = Font(strike=True)


@pytest.mark.parametrize("edit", [hide, strike_out])
def test_a_row_that_is_put_away_is_passed_over_and_named(edited, edit):
    study = finopt.load(with_rows("stock", edited([PART, *PARTS], edit)))
    assert rows_of(study) == rows_of(typed_out("stock", PARTS[::2]))
    assert "passed over: line 3" in " ".join(study.warnings)
    np.testing.assert_allclose(points(fan(edited([HEAD, FULL[0], [3, 999], *FULL[1:]], edit))), FULL)


def test_a_hidden_column_counts_unless_a_visible_one_gives_its_key(edited):
    def hide_two(sheet):
        for letter in "BC":
            sheet.column_dimensions[letter].hidden = True

    rows = [[*PART, "Base width (mm)"], *([name, 55, *rest, width] for name, width, *rest in PARTS)]
    study = finopt.load(with_rows("stock", edited(rows, hide_two)))
    assert rows_of(study) == rows_of(typed_out("stock"))
    assert "fins.count ('Fins', hidden)" in study.tables[0].account


def test_one_workbook_for_the_whole_study(tmp_path):
    path = save_book(tmp_path / "a.xlsx", About=[["By", "me"], ["Rev", 2]], Acme=[PART, *PARTS], Weather=[CASE, *CASES])
    study = changed(with_rows("stock", path), cases={"file": path})
    assert rows_of(study) == rows_of(changed(typed_out("stock"), cases=typed_out("cases")["cases"]))


def test_any_sheet_is_found_and_the_limit_on_columns_is_named(tmp_path):
    sheets = {f"s{number}": [["Notes"]] for number in range(40)}
    wide = [[*row[:1], *[""] * 100, *row[1:], *[""] * MAX_COLUMNS, "x"] for row in (PART, *PARTS)]
    path = save_book(tmp_path / "a.xlsx", **sheets, last=wide)
    for keys in ({}, {"sheet": "last"}):
        study = finopt.load(with_rows("stock", path, **keys))
        assert rows_of(study) == rows_of(typed_out("stock"))
        assert f"first {MAX_COLUMNS} columns" in " ".join(study.warnings)
    far = save_book(tmp_path / "b.xlsx", data=[[*[""] * MAX_COLUMNS, *row] for row in (PART, *PARTS)])
    assert f"first {MAX_COLUMNS} columns" in refusal(with_rows("stock", far))


MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@pytest.mark.filterwarnings("error")
def test_an_export_with_no_styles_or_addresses_and_with_saved_formulas(tmp_path):
    def link(kind, target):
        return f'<Relationships><Relationship Id="a" Type="{LINKS}/{kind}" Target="{target}"/></Relationships>'

    headings = "".join(f'<c t="inlineStr"><is><r><t>{h[:3]}</t></r><r><t>{h[3:]}</t></r></is></c>' for h in HEAD)
    rows = "".join(f"<row><c><v>{q}</v></c><c><f>A1*2</f><v>{p}</v></c></row>" for q, p in FULL)
    with zipfile.ZipFile(path := tmp_path / "export.xlsx", "w") as archive:
        archive.writestr("_rels/.rels", link("officeDocument", "/xl/book.xml"))
        archive.writestr("xl/_rels/book.xml.rels", link("worksheet", "one.xml"))
        sheets = '<sheets><sheet name="one" r:id="a"/></sheets>'
        archive.writestr("xl/book.xml", f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{sheets}</workbook>')
        data = f'<sheetData><row>{headings}</row>{rows}</sheetData><extLst><ext uri="x"/></extLst>'
        archive.writestr("xl/one.xml", f'<worksheet xmlns="{MAIN}">{data}</worksheet>')
    np.testing.assert_allclose(points(fan(path)), FULL)
