import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.table import TableOptions, read_sheets, read_table

CLEAN = "test,label,opens,since,rate\nNA,Natrium é,08:30,2026-01-05,1.5\n1234,Other,17:00,2026-01-25,1200.25\n"
ROWS = [
    {"test": "NA", "label": "Natrium é", "opens": "08:30", "since": "2026-01-05", "rate": 1.5},
    {"test": "1234", "label": "Other", "opens": "17:00", "since": "2026-01-25", "rate": 1200.25},
]
CELLS = [
    ["Test", "Label", "Opens", "Since", "Rate"],
    ["NA", "Natrium é", time(8, 30), date(2026, 1, 5), 1.5],
    [1234, "Other", time(17), date(2026, 1, 25), 1200.25],
]


def dated(first, second):
    return CLEAN.replace("2026-01-05", first).replace("2026-01-25", second)


SAVED = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands points": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "thousands spaces": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1\xa0200"),
    "thousands commas": CLEAN.replace("1200.25", '"1,200.25"'),
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": "Tests, by site\nExported:,2026-02-01\n\n" + CLEAN,
    "empty rows and columns": "".join(f",{line.replace(',', ',,', 1)},\n,,,\n" for line in CLEAN.splitlines()),
    "case and spaces": CLEAN.replace("test,label", " TEST ,Label").replace(",", " , "),
    "totals": CLEAN + "Total,,,,1201.75\n",
    "remarks": CLEAN.replace("rate\n", "rate,Notes\n").replace("1.5", "1.5,checked"),
    "twelve hours": CLEAN.replace("08:30", "8:30:00 AM").replace("17:00", "5:00 pm"),
    "day first": dated("05/01/2026", "25/01/2026"),
    "month first": dated("1/5/26", "1/25/26"),
    "dots": dated("05.01.2026", "25.01.2026"),
    "month names": dated("05-Jan-26", '"Sunday, January 25th, 2026"'),
    "midnight": dated("2026/01/05 00:00", "2026-01-25T00:00:00"),
}


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, saved_as="utf-8", **options):
        (tmp_path / "t.csv").write_bytes(text.encode(saved_as))
        return read_table(tmp_path / "t.csv", TableOptions(**options))

    return write_and_read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def repack(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[member]
    members[member] = members[member].replace(old, new)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def ods(path, rows):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{space}:manifest:1.0"/>')
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{space}:office:1.0" xmlns:table="{space}:table:1.0" '
            f'xmlns:text="{space}:text:1.0"><office:body><office:spreadsheet><table:table table:name="S">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


def ods_cell(value):
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    if isinstance(value, time):
        return f'<table:table-cell office:value-type="time" office:time-value="PT{value:%HH%MM%SS}"/>'
    kind, key = ("date", "date-value") if isinstance(value, date) else ("float", "value")
    return f'<table:table-cell office:value-type="{kind}" office:{key}="{value}"/>'


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_as_people_save_it(read, way, encoding):
    table = read(SAVED[way], encoding)
    assert table.rows == ROWS
    assert any("Windows-1252" in notice for notice in table.notices) == (encoding == "cp1252")


def test_another_code_page(read):
    assert read("site,n\nŁódź,1\n", "cp1250", encoding="cp1250").rows == [{"site": "Łódź", "n": 1}]


def test_xlsx_with_a_title_a_margin_and_a_sheet_of_notes(tmp_path):
    rows = [[], ["Our tests"], *([None, *row] for row in CELLS)]
    table = read_table(workbook(tmp_path / "t.xlsx", notes=[["Read me"]], tests=rows))
    assert table.rows == ROWS
    assert table.locate(1, "rate") == "t.xlsx sheet tests row 5, column rate"


def test_xls(tmp_path):
    xlwt = pytest.importorskip("xlwt")
    book = xlwt.Workbook()
    sheet = book.add_sheet("tests")
    for row, cells in enumerate(CELLS):
        for column, cell in enumerate(cells):
            style = {time: "h:mm", date: "dd/mm/yyyy"}.get(type(cell), "General")
            sheet.write(row, column, cell, xlwt.easyxf(num_format_str=style))
    book.save(tmp_path / "t.xls")
    assert read_table(tmp_path / "t.xls").rows == ROWS


def test_ods(tmp_path):
    rows = "".join(f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>" for row in CELLS)
    assert read_table(ods(tmp_path / "t.ods", rows)).rows == ROWS


def test_text_that_calls_itself_xls(tmp_path):
    (tmp_path / "t.xls").write_text(SAVED["tabs"], encoding="utf-8")
    assert read_table(tmp_path / "t.xls").rows == ROWS


def test_excel_times_and_numbers_are_never_ambiguous(tmp_path):
    rows = [["a", "b", "c"], [timedelta(days=1), datetime(2026, 1, 2, 8, 29, 59, 999000), 1.234]]
    assert read_table(workbook(tmp_path / "t.xlsx", s=rows)).rows == [
        {"a": "24:00", "b": "2026-01-02 08:30", "c": 1.234}
    ]


def test_formulas_give_their_stored_value_and_never_nothing(tmp_path):
    path = workbook(tmp_path / "t.xlsx", s=[["hour", "mon"], [8, "=1+2"]])
    with pytest.raises(InputError, match="row 2, column mon: this formula has never been calculated"):
        read_table(path)
    with zipfile.ZipFile(path) as archive:
        empty = b"<v/>" if b"<v/>" in archive.read("xl/worksheets/sheet1.xml") else b"<v></v>"
    repack(path, "xl/worksheets/sheet1.xml", empty, b"<v>3</v>")
    assert read_table(path).rows == [{"hour": 8, "mon": 3}]
    workbook(path, s=[["hour", "mon"], [8, "#REF!"]])
    assert read_sheets(path) == {"s": [["hour", "mon"], [8, "#REF!"]]}
    with pytest.raises(InputError, match="#REF!"):
        read_table(path)


def test_which_sheet(tmp_path):
    path = workbook(tmp_path / "t.xlsx", winter=CELLS[:2], summer=CELLS)
    with pytest.raises(InputError, match=r'"winter", "summer".*sheet: winter'):
        read_table(path)
    assert read_table(path, TableOptions(sheet="Summer")).rows == read_table(path, TableOptions(2)).rows == ROWS


def test_missing_values_and_sodium(read):
    assert read('code,n,on,run\nNA,NA,NULL,NA\n7,2,2026-01-05,"1,5 min"\n').rows == [
        {"code": "NA"},
        {"code": "7", "n": 2, "on": "2026-01-05", "run": "1.5 min"},
    ]


def test_units_in_headings_and_a_date_with_its_time(read):
    assert read("Run (min),Seen date,Seen time\n10,25/01/2026,8:30\n").rows == [
        {"run": "10 min", "seen": "2026-01-25 08:30"}
    ]


def test_a_matrix_with_a_blank_corner(read):
    assert read(",lab,ward\nlab,0,5\nward,5,0\n").rows[1] == {"column_1": "ward", "lab": 5, "ward": 0}


@pytest.mark.parametrize(
    ("text", "message", "option", "settled"),
    [
        ("a,b\n1,01/02/2026\n", "date_order: day-first", {"date_order": "month-first"}, "2026-01-02"),
        ("a,b\n1,26-01-05\n1,26-01-06\n", "date_order", {"date_order": "year-first"}, "2026-01-05"),
        ('a,b\n1,"1,234"\n', "row 2, column b: .* 1234 or 1.234", {"decimal": "point"}, 1234),
        ("a;b\n1;1.234\n", "decimal: point or decimal: comma", {"decimal": "comma"}, 1234),
    ],
)
def test_the_ambiguous_is_refused_until_an_option_settles_it(read, text, message, option, settled):
    with pytest.raises(InputError, match=message):
        read(text)
    assert read(text, **option).rows[0]["b"] == settled


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("a,b\n", "no rows"),
        ("a,A\n1,2\n", "two columns"),
        ("hour,mon\n8,1,5\n", "row 2: it has more cells"),
        ('a,b\n1,"x\n2,y\n3,z\n', "row 2: a quote"),
        ("a,b\n1,13/01/2026\n2,01/13/2026\n", "has the day first"),
        ("<html><table>", "web page"),
        ("PK\x03\x04 cut short", "damaged"),
        pytest.param("a,b\n" + "1,2\n" * (limits.TABLE_ROWS + 1), "limit of 50,000 rows", id="rows"),
        pytest.param("a\n" + "\n" * (limits.EXPORT_ROWS + 1), "limit of 5,000,000", id="lines"),
        pytest.param("a" * 200_000, "limit of 100,000 characters", id="line"),
        pytest.param(",".join(f"c{n}" for n in range(1001)), "limit of 1,000 columns", id="columns"),
    ],
)
def test_refusals_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_file_past_the_limit_is_not_opened(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 1,000 MB"):
        read_table(tmp_path / "t.csv")


def test_workbooks_that_would_fill_the_memory(tmp_path, monkeypatch):
    path = workbook(tmp_path / "t.xlsx", s=CELLS)
    repack(path, "xl/worksheets/sheet1.xml", b'r="E3"', b'r="XFD1048576"')
    with pytest.raises(InputError, match="stray cells"):
        read_table(path)
    cell = ods_cell(1).replace("/>", ' table:number-columns-repeated="16000"/>')
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    with pytest.raises(InputError, match="stray cells"):
        read_table(ods(tmp_path / "t.ods", row))
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks"):
        read_table(workbook(path, s=CELLS))


def test_merged_cells_count_in_every_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Winter"], ["days", "early", "late"], ["mon", 2], [None, 3, 4]):
        book.active.append(row)
    for area in ("A1:C1", "A3:A4", "B3:C3"):
        book.active.merge_cells(area)
    book.save(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx").rows == [
        {"days": "mon", "early": 2, "late": 2},
        {"days": "mon", "early": 3, "late": 4},
    ]


def test_an_error_in_an_ods_file_is_not_an_empty_cell(tmp_path):
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    rows = (ods_cell("hour") + ods_cell("mon"), ods_cell(8) + error)
    path = ods(tmp_path / "t.ods", "".join(f"<table:table-row>{row}</table:table-row>" for row in rows))
    with pytest.raises(InputError, match="row 2, column mon: the cell holds the spreadsheet error"):
        read_table(path)
