import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.options import TableOptions
from labfed.reading.table import read_table
from labfed.reading.workbook import read_sheets

CLEAN = "test,label,from,since,rate\nNA,Natrium é,08:30,2026-01-05,1.5\n1234,Other,17:00,2026-01-25,1200.25\n"
ROWS = [
    {"test": "NA", "label": "Natrium é", "from": "08:30", "since": "2026-01-05", "rate": 1.5},
    {"test": "1234", "label": "Other", "from": "17:00", "since": "2026-01-25", "rate": 1200.25},
]
CELLS = [
    ["Test", "Label", "From", "Since", "Rate"],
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


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_kinds_of_workbook(save_workbook, tmp_path, kind):
    assert read_table(save_workbook(tmp_path / f"t.{kind}", CELLS)).rows == ROWS


def test_text_that_calls_itself_xls(tmp_path):
    (tmp_path / "t.xls").write_text(SAVED["tabs"], encoding="utf-8")
    assert read_table(tmp_path / "t.xls").rows == ROWS


def test_excel_times_and_numbers_are_never_ambiguous(tmp_path):
    rows = [["to", "b", "c"], [timedelta(days=1), datetime(2026, 1, 2, 8, 29, 59, 999000), 1.234]]
    assert read_table(workbook(tmp_path / "t.xlsx", s=rows)).rows == [
        {"to": "24:00", "b": "2026-01-02 08:30", "c": 1.234}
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
        ("from,to,time (min)\na,b,12:30:00\n", "is hours, but the heading says min"),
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


def test_workbooks_that_would_fill_the_memory(save_workbook, tmp_path, monkeypatch):
    path = workbook(tmp_path / "t.xlsx", s=CELLS)
    repack(path, "xl/worksheets/sheet1.xml", b'r="E3"', b'r="XFD1048576"')
    with pytest.raises(InputError, match="stray cells"):
        read_table(path)
    ods = save_workbook(tmp_path / "t.ods", [[1]])
    repack(ods, "content.xml", b"<table:table-row", b'<table:table-row table:number-rows-repeated="1000000"')
    repack(ods, "content.xml", b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="16000"')
    with pytest.raises(InputError, match="stray cells"):
        read_table(ods)
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks"):
        read_table(workbook(path, s=CELLS))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_merged_cells_count_in_every_row(save_workbook, tmp_path, kind):
    rows = [["Winter", None, None], ["days", "early", "late"], ["mon", 2, None], [None, 3, 4]]
    path = save_workbook(tmp_path / f"t.{kind}", rows, merged=[(0, 0, 0, 2), (2, 3, 0, 0), (2, 2, 1, 2)])
    assert read_table(path).rows == [{"days": "mon", "early": 2, "late": 2}, {"days": "mon", "early": 3, "late": 4}]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_error_is_not_an_empty_cell(save_workbook, tmp_path, kind):
    path = save_workbook(tmp_path / f"t.{kind}", [[], [None, "hour", "mon"], [None, 8, 1], [None, 9, "#REF!"]])
    with pytest.raises(InputError, match="row 4, column mon: the cell holds the spreadsheet error"):
        read_table(path)
    assert read_table(save_workbook(path, [["hour", "mon"], [8, 1], [9, None]])).notices == []


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("ГБ-1041", "cp1251"), ("Αθήνα 2", "cp1253"), ("病理-7", "gbk"), ("病理サ", "cp932"), ("병리 1", "cp949")],
)
def test_another_script_is_refused_until_its_encoding_is_named(read, name, encoding):
    text = f"id,stage\n{name},qc\n"
    with pytest.raises(InputError, match=r"neither Unicode nor Windows-1252.*encoding: NAME"):
        read(text, encoding)
    assert read(text, encoding, encoding=encoding).rows == [{"id": name, "stage": "qc"}]


@pytest.mark.parametrize("name", ["Conceição", "Þýðing", "Hääyö", "Å-12", "“A” – 5 °C…", "Größe à 2 µl", "œuvre"])
def test_western_text_is_read_and_the_notice_shows_its_letters(read, name):
    table = read(f"id,stage\n{name},qc\n", "cp1252")
    assert table.rows[0]["id"] == name
    assert all(letter in table.notices[0] for letter in name if not letter.isascii())


def test_dates_that_have_lost_their_format(read):
    text = "since,qc_end,seen date,seen time,blocks,start (s)\n46079.4027777778,46080,46079,0.375,46079,46079\n"
    assert read(text).rows == [
        {"since": "2026-02-26 09:40", "qc_end": "2026-02-27", "seen": "2026-02-26 09:00"}
        | {"blocks": 46079, "start": "46079 s"}
    ]


def test_one_column_settles_the_order_of_day_and_month_for_another(read):
    assert read("since,received\n3/2/2026,2/26/2026\n").rows == [{"since": "2026-03-02", "received": "2026-02-26"}]


def test_a_spreadsheets_time_is_a_duration_under_any_heading_but_a_clocks(read):
    assert read("from,spin hands on\n8:30:00,0:10:00\n").rows == [{"from": "08:30", "spin_hands_on": "00:10:00"}]


def test_percentages_in_a_workbook_are_not_divided_twice(tmp_path):
    path = workbook(tmp_path / "t.xlsx", s=[["test", "Indeterminate (%)"], ["k", 0.02], ["crp", 0]])
    with pytest.raises(InputError, match=r"row 2, column indeterminate: this could be 0.02% or 2%"):
        read_table(path)
    workbook(path, s=[["test", "Indeterminate (%)"], ["k", 2], ["crp", 0.5]])
    assert [row["indeterminate"] for row in read_table(path).rows] == ["2%", "0.5%"]


def test_a_last_row_of_uncalculated_formulas_is_not_lost(tmp_path):
    with pytest.raises(InputError, match="row 3, column hour: this formula has never been calculated"):
        read_table(workbook(tmp_path / "t.xlsx", s=[["hour", "mon"], [8, 1], ["=A2+1", "=B2"]]))


def test_room_numbers_are_names_and_hours_may_have_a_point(read):
    assert read("from,to,time\n1.1,1.10,5 min\n").rows == [{"from": "1.1", "to": "1.10", "time": "5 min"}]
    assert read("day,8.0,9.0\nmon,1,2\n").rows == [{"day": "mon", "8": 1, "9": 2}]


def test_a_row_taken_for_a_comment_is_pointed_out(read):
    assert read("id,stage\n# checked\n# 12,qc\nH2,qc\n").notices == [
        't.csv: rows that begin with "# " were left out, such as row 3.'
    ]


def test_an_empty_cell_in_a_roster_is_pointed_out(read):
    assert read("role,days,from,to,count\na,mon,8:00,9:00,2\na,,9:00,17:00,\n").notices == [
        "t.csv row 3, column days: the empty cell stands for every day.",
        "t.csv row 3, column count: the empty cell stands for 1.",
    ]


def test_a_period_takes_the_order_of_day_and_month_from_its_table(tmp_path):
    file = tmp_path / "leave.csv"
    file.write_text("dates,change\n01/04/2026 to 02/04/2026,-1\n31/03/2026 00:00 - 01/04/2026 12:30,-1\n")
    periods = [row["dates"] for row in read_table(file).rows]
    assert periods == ["2026-04-01 to 2026-04-02", "2026-03-31 00:00 to 2026-04-01 12:30"]
    file.write_text("dates,change\n01/04/2026 to 02/04/2026,-1\n")
    with pytest.raises(InputError, match="could be 01 April or 04 January"):
        read_table(file)
    assert read_table(file, TableOptions(date_order="month-first")).rows[0]["dates"] == "2026-01-04 to 2026-02-04"
