import csv
import re
from datetime import datetime, time

import pytest

LIS = """\
Lab No,MRN,Ward,Test,Priority,Collected
S71,P9001,Ward é,NA,Routine,2026-01-13 08:30
S71,P9001,Ward é,K,STAT,2026-01-13 08:30
S72,P9002,ED,K,Routine,2026-01-13 09:00
S73,P9003,ED,NA,Routine,2026-01-20 09:00
"""
RATES = "hour,tue,wed\n8,1.5,2\n9,12,0.25\n"
ROSTER = "role,days,from,to,count\ntechnologist,mon-fri,08:00,17:00,1\ntechnologist,tue,08:30,12:00,1\n"
TESTS = "test,route,target\nNA,analyser,1.5 h\nK,analyser,\n"
TABLES = {"lis": LIS, "rates": RATES, "roster": ROSTER, "tests": TESTS}
BENCH = """
start: 2026-01-13
duration: 2 days
federates:
  wards: {unit: source, export: lis.csv}
  lab:
    unit: chemistry
    staff: roster.csv
    stations:
      analyser: {type: manual, staff: technologist, hands_on: 1.5 min}
    tests: tests.csv
links:
  - {from: wards, to: lab}
"""
BOTH = BENCH.replace("export: lis.csv", "export: lis.csv, streams: {gp: {rate: rates.csv, tests: [K]}}")


@pytest.fixture(autouse=True)
def tables(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")


def test_an_export_is_replayed_and_its_stored_scenario_runs_again_without_it(run, tmp_path):
    results = run(BENCH)
    assert results.tables["specimens"].select("origin", "collected", "priority", "tests").rows() == [
        ("ward é", datetime(2026, 1, 13, 8, 30), "urgent", ["K", "NA"]),
        ("ed", datetime(2026, 1, 13, 9), "routine", ["K"]),
    ]
    assert any("1 of the export's 3 specimens" in warning for warning in results.warnings)
    assert "lis.csv: 4 rows: 4 used (3 specimens), 0 filtered out, 0 set aside." in results.manifest["notices"]
    stored = [file.read_text("utf-8") for file in results.folder.iterdir() if file.suffix != ".parquet"]
    stored += [str(table.rows()) for table in results.tables.values()]
    assert not [word for word in ("p900", "s71") for text in stored if word in text.lower()]
    (tmp_path / "lis.csv").unlink()
    again = run(results.folder / "scenario.yaml", "deploy=processes")
    assert again.manifest["digests"] == results.manifest["digests"]


def test_a_run_that_misses_its_export_is_refused(refusal):
    assert "Set start: 2026-01-13" in refusal(BENCH, "start=2025-01-01")
    assert 'Did you mean "columns"' in refusal(BENCH, "federates.wards.export.colums.site=ward")


def european(text):
    return (
        text.replace(",", ";").replace(".", ",").replace("2026-01-13", "13.01.2026").replace("2026-01-20", "20.01.2026")
    )


def untidy(text):
    return "Our table\r\n\r\n" + "".join(
        f", {line.upper().replace(',', ' , ')}\r\n,,\r\n" for line in text.splitlines()
    )


@pytest.mark.parametrize(("respell", "encoding"), [(european, "cp1252"), (untidy, "utf-16")])
def test_text_saved_another_way_gives_the_same_digest(run, tmp_path, respell, encoding):
    clean = run(BOTH).manifest["digests"]
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_bytes(respell(text).encode(encoding))
    assert run(BOTH.replace("1.5 min", '"1,5 Minutes"')).manifest["digests"] == clean


def as_a_spreadsheet_types(text):
    kinds = {r"[\d.]+": float, r"\d\d:\d\d": time.fromisoformat, r"2026-.*": datetime.fromisoformat}
    return next((kind(text) for form, kind in kinds.items() if re.fullmatch(form, text)), text or None)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_give_the_same_digest(run, save_workbook, tmp_path, kind):
    clean = run(BOTH).manifest["digests"]
    for name, text in TABLES.items():
        rows = [list(map(as_a_spreadsheet_types, row)) for row in csv.reader(text.splitlines())]
        save_workbook(tmp_path / f"{name}.{kind}", rows)
    assert run(BOTH.replace(".csv", f".{kind}")).manifest["digests"] == clean


def test_an_export_with_no_times_of_day_is_refused(refusal, tmp_path):
    (tmp_path / "lis.csv").write_text("Test,Collected\n" + "K,2026-01-13\n" * 11, encoding="utf-8")
    assert "columns: {collected: [DATE, TIME]}" in refusal(BENCH)
