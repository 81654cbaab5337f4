import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labfed.errors import InputError
from labfed.reading import limits, shipped
from labfed.reading.document import Document, dump, read_document
from labfed.reading.yaml_text import as_typed, parse

BENCH = """\
name: Zürich – bench
start: 2026-01-05
federates:
  lab:
    opens: 16:30
    code: 007
    answer: no
    spin: {run: triangular(1, 2, 4) min, count: 2}
links:
  - {from: wards, to: lab}
"""
DATA = {
    "name": "Zürich – bench",
    "start": "2026-01-05",
    "federates": {
        "lab": {
            "opens": "16:30",
            "code": "007",
            "answer": "no",
            "spin": {"run": "triangular(1, 2, 4) min", "count": 2},
        }
    },
    "links": [{"from": "wards", "to": "lab"}],
}


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, name="bench.yaml", encoding="utf-8"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_document(tmp_path / name)

    return write_and_read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(read, encoding, line_end):
    document = read(BENCH.replace("\n", line_end), encoding=encoding)
    assert msgpack.unpackb(msgpack.packb(document.data)) == DATA
    assert document.locate(("federates", "lab", "spin", "count")) == "bench.yaml:8"
    assert bool(document.notices) == (encoding == "cp1252")


def test_a_first_line_names_another_encoding(read):
    document = read("# encoding: cp1250\nname: Łódź\n", encoding="cp1250")
    assert (document.data, document.notices) == ({"name": "Łódź"}, [])


def test_pasted_text(read):
    assert read("```yaml\n" + BENCH.replace(": ", ":\xa0") + "```\n").data == DATA


def test_extends_merges_mappings_replaces_lists_and_removes_nulls(read, tmp_path):
    read(BENCH, "base/bench.yaml")
    document = read("extends: base\\bench.yaml\nfederates:\n  lab: {code: null, opens: 8:30}\nlinks: []", "b.yaml")
    assert document.data["links"] == []
    assert document.data["federates"]["lab"].keys() == {"opens", "answer", "spin"}
    assert document.locate(("federates", "lab", "opens")) == "b.yaml:3"
    assert document.locate(("federates", "lab", "spin", "absent")) == "bench.yaml:8"
    assert (document.folder, document.folder_of(("start",))) == (tmp_path, tmp_path / "base")


def test_settings_copy_and_are_located(read):
    document = read(BENCH)
    changed = document.with_setting("links[0].delay=5 min").with_setting("federates.lab.spin=null")
    assert changed.data["links"] == [{"from": "wards", "to": "lab", "delay": "5 min"}]
    assert "spin" not in changed.data["federates"]["lab"]
    assert changed.locate(("links", 0, "delay")) == "--set"
    assert changed.locate(("links", 0, "to")) == "bench.yaml:10"
    assert document.data == DATA


@pytest.mark.parametrize(
    ("setting", "message"),
    [("seed", "key=value"), ("links.5.to=x", "list of 1"), ("name.first=x", "one value"), ("a..b=1", "not a key")],
)
def test_bad_settings(read, setting, message):
    with pytest.raises(InputError, match=message):
        read(BENCH).with_setting(setting)


def test_tables_are_inlined_located_and_can_be_read_another_way(read, tmp_path, monkeypatch):
    (tmp_path / "rates.csv").write_text("Rates\n\nHour;Mon\n8;1,5\n9;2\n", encoding="utf-8")
    (tmp_path / "other.csv").write_text("hour;mon\n8;1,234\n", encoding="utf-8")
    document = read("federates:\n  a: {rate: rates.csv, notes: {from: gone.xlsx}}\n")
    assert document.data["federates"]["a"]["rate"] == [{"hour": 8, "mon": 1.5}, {"hour": 9, "mon": 2}]
    assert document.locate(("federates", "a", "rate", 1, "mon")) == "rates.csv row 5, column mon"
    assert document.with_setting("federates.a.rate.1.mon=7").data["federates"]["a"]["rate"][1]["mon"] == 7
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="decimal: point or decimal: comma"):
        document.with_setting("federates.a.rate=other.csv")
    other = document.with_setting("federates.a.rate={file: other.csv, decimal: comma}")
    assert other.data["federates"]["a"]["rate"][0]["mon"] == 1.234
    assert other.with_setting("federates.a.rate.decimal=point").data["federates"]["a"]["rate"][0]["mon"] == 1234


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", r'bench.yaml:3: "a" is given twice'),
        ("a:\n\tb: 1", "bench.yaml:2: .*spaces, not tabs"),
        ("a: {rate: 1,5/h}", "write 1.5 for 1,5"),
        ("a: {rate:5/h}", "colon needs a space"),
        ("a: !!python/object/apply:os.getcwd []", "tags"),
        ("a: &a [*a]", "no finished"),
        ("a: 1\n---\nb: 2", "second document"),
        ('a: "C:\\data\\x.csv"', "Windows path"),
        ("# nothing", "empty"),
        ("- a", "key: value"),
        ("extends: bench.yaml", "circle"),
        ("extends: absent", "bench.yaml:1: extends: absent: no such file"),
        ("federates: {a: {rate: absent.csv}}", "bench.yaml:1: federates.a.rate: .*no such file"),
        pytest.param(LAUGHS, "limit of 500,000 values", id="alias bomb"),
        pytest.param("a: " + "[" * 5000 + "]" * 5000, "limit of 40 levels", id="nesting"),
        pytest.param("a: [" + "1," * 600_000 + "]", "500,000 values", id="values"),
        pytest.param("a: " + "x" * 11_000_000, "limit of 10 MB", id="length"),
    ],
)
def test_refusals_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_extends_depth(read):
    read("a: 1", "0.yaml")
    for depth in range(limits.EXTENDS_DEPTH):
        assert read(f"extends: {depth}.yaml", f"{depth + 1}.yaml").data == {"a": 1}
    with pytest.raises(InputError, match="files deep"):
        read(f"extends: {limits.EXTENDS_DEPTH}.yaml")


def test_a_stored_export_keeps_the_line_numbers_below_it(read):
    data = {"a": {"specimens": "2026-01-05 08:30:00|ward|routine|na\n" * 3}, "b": {"specimens": "1\n2\n"}, "c": 1}
    assert dump(data).count("specimens: |\n") == 2
    document = read(dump(data))
    assert document.data == data
    assert document.locate(("c",)) == f"bench.yaml:{dump(data).splitlines().index('c: 1') + 1}"


def test_a_long_table_is_stored_and_read_again_past_the_limit_on_yaml(read, monkeypatch):
    rows = [{"id": f'Ü"{n}', "since": "2026-01-05 08:30", "blocks": n / 4, "internal": True} for n in range(600)]
    data = {"lab": {"hot_start": rows, "after": 1}}
    edited = dump(data).replace('"blocks": 0.25', "blocks: 0.25")
    assert read(edited).data == data
    with pytest.raises(InputError, match=r'bench.yaml:4: "id" is given twice'):
        read(dump(data).replace('"blocks": 0.25', '"id": 0.25'))
    monkeypatch.setattr(limits, "YAML_VALUES", 100)
    document = read(dump(data))
    assert document.data == data
    assert document.locate(("lab", "hot_start", 7, "id")) == "bench.yaml:10"
    assert document.locate(("lab", "after")) == "bench.yaml:603"
    with pytest.raises(InputError, match="100 values"):
        read(dump(data).replace("lab:", "lab: &lab") + "copy: *lab\n")


def test_a_format_may_be_quoted_and_is_the_newest_of_the_files_extended(read):
    assert read('format: "1"').data == {"format": 1}
    read("a: 1\nformat: 2", "newer.yaml")
    document = read("format: 1\nextends: newer.yaml")
    assert (document.data["format"], document.locate(["format"])) == (2, "newer.yaml:2")


def test_shipped_names_are_suggested(tmp_path, monkeypatch):
    (tmp_path / "hospital.yaml").touch()
    monkeypatch.setitem(shipped.FOLDERS, "scenario", tmp_path)
    assert shipped.find("hospital") == tmp_path / "hospital.yaml"
    with pytest.raises(InputError, match='Did you mean "hospital"'):
        shipped.find("hospitl")


def test_data_from_python_is_made_plain():
    from datetime import date

    assert Document.from_data({"start": date(2026, 1, 5), 1: (2,)}).data == {"start": "2026-01-05", "1": [2]}


texts = st.text(max_size=8) | st.text("a1 :,#-(\n)e.'\"<", max_size=6) | st.sampled_from(["null", "1e3", "No"])
leaves = st.none() | st.booleans() | st.integers(-(10**17), 10**17) | st.floats(-1e30, 1e30) | texts
keys = texts.filter(lambda key: key == key.strip() and key != "<<")
values = st.recursive(leaves, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3))


@given(st.dictionaries(keys, values, min_size=1, max_size=3))
@settings(derandomize=True, deadline=None, max_examples=200)
def test_what_is_dumped_reads_back_equal(data):
    assert parse(as_typed(dump(data)), "x", None)[0] == data


def test_names_in_tables_take_the_scenarios_spelling(read, tmp_path):
    (tmp_path / "tests.csv").write_text('test,route\nTSH,"SPIN, Cobas"\nk,spin\n', encoding="utf-8")
    (tmp_path / "lis.csv").write_text("test,ward,collected\ntsh,ed,2026-01-05 8:00\n", encoding="utf-8")
    lab = "lab: {tests: tests.csv, stations: {spin: {}, COBAS: {}}}"
    federates = read(f"federates:\n  {lab}\n  vans: {{stops: [ED]}}\n  wards: {{export: lis.csv}}").data["federates"]
    assert [row["route"] for row in federates["lab"]["tests"]] == ["spin, COBAS", "spin"]
    assert federates["wards"]["export"]["specimens"] == "2026-01-05 08:00:00|ED|routine|TSH\n"


def test_extends_a_list_left_to_right_with_each_file_once(read):
    read("a: 0\nb: 0\nc: 0", "root.yaml")
    read("extends: root.yaml\na: 1\nd: 1\ne: 1", "left.yaml")
    read("extends: root.yaml\nb: 2\nd: null\ne: 2", "right.yaml")
    document = read("extends: [left.yaml, right.yaml]\nc: 3")
    assert document.data == {"a": 1, "b": 2, "c": 3, "e": 2}
    assert (document.name, document.locate(("e",))) == ("bench.yaml", "right.yaml:4")
