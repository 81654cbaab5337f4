import errno
import os
import sys

import pytest

from labfed.errors import InputError, RunError
from labfed.new_files import write_files


def test_text_and_written_files_arrive_together_in_new_folders(tmp_path):
    text, other = tmp_path / "a" / "b" / "lab.yaml", tmp_path / "other.bin"
    write_files({text: "é\n", other: lambda draft: draft.write_bytes(b"\0")}, force=False)
    assert (text.read_bytes(), other.read_bytes()) == (b"\xc3\xa9\n", b"\0")


@pytest.mark.parametrize(
    ("error", "told_as"),
    [
        (OSError(errno.ENOSPC, "no room"), RunError),
        (PermissionError(errno.EACCES, "no room"), InputError),
        (ValueError("no room"), ValueError),
    ],
)
def test_a_failure_leaves_the_earlier_files_and_no_drafts(tmp_path, error, told_as):
    def fail(draft):
        raise error

    (old := tmp_path / "old.txt").write_text("old")
    with pytest.raises(told_as, match="no room"):
        write_files({old: "new", tmp_path / "second.txt": fail}, force=True)
    assert list(tmp_path.iterdir()) == [old]
    assert old.read_text() == "old"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_a_private_file_takes_no_permissions_from_what_was_there(tmp_path):
    old, new = tmp_path / "old.key", tmp_path / "keys" / "new.key"
    for file in (old, tmp_path / f".old.key.{os.getpid()}.draft"):
        file.touch()
        file.chmod(0o644)
    write_files({old: "secret", new: "secret"}, force=True, private=True)
    assert [path.stat().st_mode & 0o777 for path in (old, new, new.parent)] == [0o600, 0o600, 0o700]
