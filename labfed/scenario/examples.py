"""Lists the shipped scenarios and studies, and copies one out with the files that it names."""

import filecmp
import re
from functools import partial
from pathlib import Path
from shutil import copyfile

from labfed.errors import InputError
from labfed.new_files import write_files
from labfed.reading import shipped
from units.parameters.base import unknown

_KINDS: tuple[shipped.Kind, ...] = ("scenario", "study")


def titles(kind: shipped.Kind) -> dict[str, str]:
    """The `name:` of each shipped file of this kind, found without parsing it."""
    texts = {name: (shipped.FOLDERS[kind] / f"{name}.yaml").read_text(encoding="utf-8") for name in shipped.names(kind)}
    lines = {name: re.search(r"^name:(.*)", text, re.MULTILINE) for name, text in texts.items()}
    return {name: line[1].strip(" \"'") if line else "" for name, line in lines.items()}


def copy_example(name: str, out: Path, *, force: bool = False) -> list[Path]:
    """Returns the copies, the example itself first. Without `force`, nothing is written if a file would be lost."""
    files = {example: shipped.FOLDERS[kind] / f"{example}.yaml" for kind in _KINDS for example in shipped.names(kind)}
    if name.removesuffix(".yaml") not in files:
        raise InputError(f"labfed examples: {unknown('example', name, files)}")
    top = files[name.removesuffix(".yaml")]
    originals = {out / file.relative_to(top.parent): file for file in _with_companions(top)}
    # Examples share tables, so a copy that is there already is in nobody's way.
    write_files({copy: partial(copyfile, file) for copy, file in originals.items() if not _same(file, copy)}, force)
    return list(originals)


def _same(file: Path, copy: Path) -> bool:
    try:
        return filecmp.cmp(file, copy, shallow=False)
    except OSError:
        return False


def _with_companions(top: Path) -> list[Path]:
    files = [top]
    for file in files:
        if file.suffix == ".yaml":
            text = re.sub("#.*", "", file.read_text(encoding="utf-8"))
            named = (file.parent / name for name in re.findall(r"(?<![\w./-])\w[\w/-]*\.(?:csv|yaml)", text))
            files += [other for other in dict.fromkeys(named) if other.is_file() and other not in files]
    return files
