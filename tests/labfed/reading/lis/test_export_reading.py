from datetime import datetime

import pytest

from labfed.errors import InputError
from labfed.reading.document import Document, dump
from labfed.reading.lis.specimens import Selection, read_export
from labfed.reading.options import TableOptions

HEAD = "Accession,MRN,Ward,Test Code,Priority,Collected,Verified,Status\n"
LIS = HEAD + (
    "A1,P900,Ward 1,NA,Routine,2026-01-13 08:30,2026-01-13 09:30,done\n"
    "A1,P900,ward 1 ,k,STAT,2026-01-13 08:31,2026-01-13 10:00,done\n"
    "A2,P901,ED,1234.0,,2026-01-14 23:59,NULL,done\n"
    ",,,,,,,\n"
    "A3,P902,ED,TSH,Routine,2026-01-14 10:00,2026-01-14 09:00,done\n"
    "A4,P903,ED,TSH,Routine,2026-01-14 11:00,,Cancelled\n"
    "A5,P904,ED,TSH,Routine,NA,,done\n"
    "A6,P905,ED,TSH,Routine,2026-02-30 10:00,,done\n"
    "A7,P906,ED,NULL,Routine,2026-01-14 10:00,,done\n"
    "A8,Smith,Jo,ED,TSH,Routine,2026-01-14 10:00,,done\n"
)


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, options=None, **selection):
        (tmp_path / "lis.csv").write_text(text, encoding="utf-8")
        return read_export(tmp_path / "lis.csv", Selection(**selection), options)

    return write_and_read


def test_rows_are_merged_and_every_one_is_accounted_for(read):
    export = read(LIS, without={"status": ["cancelled"]})
    assert export.specimens.select("collected", "site", "priority", "tests", "resulted").rows() == [
        (datetime(2026, 1, 13, 8, 30), "ward 1", "urgent", "k + na", datetime(2026, 1, 13, 10)),
        (datetime(2026, 1, 14, 10), "ed", "routine", "tsh", None),
        (datetime(2026, 1, 14, 23, 59), "ed", "routine", "1234", None),
    ]
    assert export.rows.rows() == [
        (2, "used", None),
        (3, "used", None),
        (4, "used", "no result time"),
        (6, "used", "a result before the collection"),
        (7, "filtered out", None),
        (8, "no collected", None),
        (9, "collected cannot be read as a time", None),
        (10, "no test", None),
        (11, "more cells than headings", None),
    ]
    assert export.account()[0] == "lis.csv: 9 rows: 4 used (3 specimens), 1 filtered out, 4 set aside."


def test_cancelled_rows_and_unknown_priorities_are_pointed_out(read):
    text = LIS.replace("STAT", "P1")
    notices = " ".join(read(text).notices)
    assert "without: {status: Cancelled}" in notices
    assert "say Cancelled" in " ".join(read(text, only={"ward": ["ED"]}).notices)
    assert "Cancelled" not in " ".join(read(text, without={"status": ["cancelled"]}).notices)
    assert "priorities: {p1: urgent}" in notices
    assert read(text, priorities={"P1": "urgent"}).specimens["priority"][0] == "urgent"


@pytest.mark.parametrize(
    "stamp",
    [
        "2026-01-13T20:05:00.000",
        "13/01/2026 20:05",
        "1/13/26 8:05 PM",
        "13.01.2026 20.05",
        "13-Jan-2026 20:05:00",
        "13JAN2026:20:05:00",
        "Jan 13, 2026 8:05pm",
        "2026-01-13 20:05:00+01:00",
        "202601132005",
        "20260113200500",
        "46035.8368055556",
        "46035,8368055556",
        "1768334700",
        "13/01/2026;20:05",
        "20260113;2005",
        "46035;0.8368055556",
        "2026-01-13 00:00:00;1899-12-30 20:05:00",
    ],
)
def test_spellings_of_a_time(read, stamp):
    headings = "CollectionDate;CollectionTime" if ";" in stamp else "Collected at"
    assert read(f"test;{headings}\nk;{stamp}\n").specimens["collected"][0] == datetime(2026, 1, 13, 20, 5)


def test_day_and_month_order_comes_from_the_whole_column(read):
    text = "test,collected\n" + "k,01/02/2026 08:00\n" * 500
    with pytest.raises(InputError, match="--date-order day-first or --date-order month-first"):
        read(text, TableOptions(flags=True))
    assert read(text + "k,01/13/2026 08:00\n").specimens["collected"][0] == datetime(2026, 1, 2, 8)


def test_placeholder_dates_and_numbers_used_again(read):
    days = "".join(f"7,k,2026-01-{day:02} 08:00\n" for day in range(1, 21))
    export = read(f"specimen,test,collected\n{days}8,k,2016-01-05 08:00\n9,k,1900-01-01 00:00\n")
    assert export.count("fate") == {"used": 20, "a time far from all the others": 2}
    assert export.specimens.height == 20


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        ({"columns": {"site": "MRN"}}, "looks like an identifier"),
        ({"columns": {"site": "wart"}}, 'Did you mean "ward"'),
        ({"columns": {"collected": None}}, "no heading shows when"),
        ({"only": {"ward": ["nowhere"]}}, "no row is left"),
    ],
)
def test_refusals(read, selection, message):
    with pytest.raises(InputError, match=message):
        read(LIS, **selection)


def test_no_identifier_reaches_a_scenario_even_from_a_filter(tmp_path):
    (tmp_path / "lis.csv").write_text(LIS, encoding="utf-8")
    export = {"file": "lis.csv", "without": {"MRN": "P901"}, "tests": {"TSH": "thyroid"}}
    document = Document.from_data({"federates": {"wards": {"export": export}}}, folder=tmp_path)
    stored = dump(document.data)
    assert "2026-01-13 08:30:00|ward 1|urgent|k + na\n" in stored
    assert stored.count("|ed|routine|thyroid\n") == 2
    assert not any(word in stored.lower() for word in ("p90", "a1", "smith"))
    fewer = document.with_setting("federates.wards.export.only.ward=ED")
    assert fewer.data["federates"]["wards"]["export"]["specimens"].count("\n") == 2
    assert [notice for notice in fewer.notices if "9 rows" in notice] == [
        "lis.csv: 9 rows: 2 used (2 specimens), 3 filtered out, 4 set aside."
    ]


def test_specimens_are_never_merged_by_their_type_or_by_a_rounded_number(read):
    rows = "specimen,test,collected\n{0},k,2026-01-05 08:00\n{0},na,2026-01-05 08:10\n"
    assert read(rows.format("Serum")).specimens.height == 2
    with pytest.raises(InputError, match="rounded specimen"):
        read(rows.format("1.23457E+11"))


def test_a_placeholder_number_that_merges_days_of_work_is_pointed_out(read):
    text = "Lab No,Test,Collected\n" + "".join(f"0,K,2026-01-13 {hour}:30\n" for hour in (1, 9, 17))
    assert "3 rows spread over more than 12 hours were merged" in read(text).notices[0]


def test_a_file_that_was_cut_short(read):
    export = read("collected,test\n" + "2026-01-15 08:00,k\n" * 30 + "2026-01-1")
    assert export.count("fate") == {"used": 30, "a last row that is cut short": 1}
