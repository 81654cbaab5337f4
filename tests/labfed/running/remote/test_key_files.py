import json
import sys

import pytest

from federation.keys import public_key
from labfed.errors import InputError
from labfed.running.key_files import coordinator_keys, federate_keys, write_keys


def test_each_name_gets_a_private_file_of_its_own_inside_the_folder(tmp_path):
    names = ["coordinator", "../Lab", "..\\lab", "Lab", "lab", "検査", "病理"]
    files = write_keys(names, tmp_path / "keys")
    assert len({file.name.lower() for file in (tmp_path / "keys").iterdir()}) == len(names) + 1
    held = coordinator_keys(tmp_path / "keys" / "coordinator.key", names)
    for name, file in files.items():
        keys = federate_keys(file, name)
        assert (public_key(keys.secret), keys.coordinator) == (held.allowed[name], public_key(held.secret))
        assert sys.platform == "win32" or file.stat().st_mode & 0o777 == 0o600


def test_keys_are_replaced_only_with_force(tmp_path):
    file = write_keys(["lab"], tmp_path)["lab"]
    before = federate_keys(file, "lab")
    with pytest.raises(InputError, match="--force"):
        write_keys(["lab"], tmp_path)
    assert federate_keys(file, "lab") == before
    write_keys(["lab"], tmp_path, force=True)
    assert federate_keys(file, "lab") != before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_notepad_holds_the_same_keys(tmp_path, encoding):
    file = write_keys(["lab"], tmp_path)["lab"]
    before = federate_keys(file, "lab")
    file.write_text(file.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert federate_keys(file, "lab") == before


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"format": 2}, "newer labfed"),
        ({"format": None}, "not a key file"),
        ({"federate": "vans"}, 'key file of "vans"'),
        ({"secret_key": "short"}, "secret_key is damaged"),
        ({"coordinator_key": "#" * 40}, "coordinator_key is damaged"),
    ],
)
def test_a_wrong_or_damaged_file_is_named(tmp_path, change, why):
    file = write_keys(["lab"], tmp_path)["lab"]
    file.write_text(json.dumps(json.loads(file.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(InputError, match=why):
        federate_keys(file, "lab")


def test_the_coordinator_needs_its_own_file_and_a_key_for_everyone(tmp_path):
    file = write_keys(["lab"], tmp_path)["lab"]
    for path, why in [
        (file, "not the coordinator's"),
        (tmp_path, "this is a folder"),
        (tmp_path / "none.key", "cannot read"),
        (tmp_path / "coordinator.key", "no key is allowed for vans"),
    ]:
        with pytest.raises(InputError, match=why):
            coordinator_keys(path, ["lab", "vans"])
