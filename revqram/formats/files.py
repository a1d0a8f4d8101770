"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import os
import secrets
from pathlib import Path
from typing import TypeAlias

from revqram.errors import InputError, LimitError

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 2**25

_MARKS = (  # UTF-32 first, as its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: PathLike) -> str:
    """The file's text, with no byte-order mark and with every line ending in a plain newline."""
    try:
        with _as_path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{path} is over {MAX_FILE_BYTES >> 20} MiB, the limit for a file")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        # A legacy code page. All agree on ASCII, and only comments and titles hold anything else.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is no text file; save it as plain text, such as UTF-8")
    return normalised(text)


def normalised(text: str) -> str:
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    return text.replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ").removesuffix("\x1a")


def _as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"a file is named by a str or a Path, not {type(path).__name__}; pass its path"
        )
    return Path(path)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows: every other byte of its ASCII characters is zero.
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if 4 * abs(even - odd) > len(data[:200]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def write_atomically(path: PathLike, data: bytes) -> None:
    """Write beside the target and then rename, so that no reader ever sees half a file."""
    target = _as_path(path).resolve()
    draft = target.parent / f".revqram-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is no regular file; name a file")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; check the folder") from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()
