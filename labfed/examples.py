"""Lists the shipped scenarios and studies, and copies one out with the files that it names."""

import re
from pathlib import Path

from labfed.errors import InputError
from labfed.reading import shipped
from units.parameters.base import unknown

_KINDS: tuple[shipped.Kind, ...] = ("scenario", "study")


def titles(kind: shipped.Kind) -> dict[str, str]:
    texts = {name: (shipped.FOLDERS[kind] / f"{name}.yaml").read_text(encoding="utf-8") for name in shipped.names(kind)}
    lines = {name: re.search(r"^name:(.*)", text, re.MULTILINE) for name, text in texts.items()}
    return {name: line[1].strip(" \"'") if line else "" for name, line in lines.items()}


def copy_example(name: str, out: Path, *, force: bool = False) -> list[Path]:
    """The example itself comes first. Nothing is written if any file would be overwritten."""
    files = {example: shipped.FOLDERS[kind] / f"{example}.yaml" for kind in _KINDS for example in shipped.names(kind)}
    if name.removesuffix(".yaml") not in files:
        raise InputError(f"labfed examples: {unknown('example', name, files)}")
    top = files[name.removesuffix(".yaml")]
    contents = {out / file.relative_to(top.parent): file.read_bytes() for file in _with_companions(top)}
    try:
        for copy, content in contents.items():
            if not force and copy.exists() and copy.read_bytes() != content:
                raise InputError(f"{copy}: this file exists. Copy elsewhere with --out, or replace it with --force.")
        for copy, content in contents.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    except OSError as error:
        raise InputError(f"{out}: cannot write here: {error.strerror}. Choose another folder with --out.") from None
    return list(contents)


def _with_companions(top: Path) -> list[Path]:
    files = [top]
    for file in files:
        if file.suffix == ".yaml":
            text = re.sub("#.*", "", file.read_text(encoding="utf-8"))
            named = (file.parent / name for name in re.findall(r"(?<![\w./-])\w[\w/-]*\.(?:csv|yaml)", text))
            files += [other for other in dict.fromkeys(named) if other.is_file() and other not in files]
    return files
