"""From a file's bytes to plain data: encodings, line ends, TOML and JSON."""

import json
import math
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from frames.model.limits import MAX_FILE_BYTES
from frames.modelfile.toml_and_json import TWICE, parse
from stiffness.inputs.errors import InputError, InputErrors, Problems, key_path, not_finite

_UNDECODED = re.compile("[\udc80-\udcff]")
_NOT_TEXT = {b"PK\x03\x04": "a zip archive or a spreadsheet", b"%PDF": "a PDF", b"{\\rtf": "rich text"}


def read_document(path: str | PathLike[str]) -> dict[str, Any]:
    """The plain data of a TOML or JSON file, however it was saved. Errors begin with the path.

    Args:
        path: The path of the file.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    try:
        text, is_unicode = _decoded(_content(Path(path)))
        is_json = text.lstrip().startswith("{") or Path(path).suffix.lower() == ".json"
        data = parse(text, is_json)
        problems = Problems()
        if is_json or not is_unicode:
            problems.extend(_value_errors(data, (), is_unicode))
        problems.raise_any()
    except InputError as error:
        raise InputErrors([error], str(path)) from None
    return data


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size, so what is read is bounded as well.
            too_big = path.stat().st_size > MAX_FILE_BYTES
            content = b"" if too_big else file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if too_big or len(content) > MAX_FILE_BYTES:
        raise InputError(f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return content


def _decoded(content: bytes) -> tuple[str, bool]:
    """The text, and whether it is Unicode. A code page cannot be told from its bytes: they stay as is."""
    for mark, kind in _NOT_TEXT.items():
        if content.startswith(mark):
            raise InputError(f"is {kind}, not TOML or JSON; save it as plain text")
    encoding = json.detect_encoding(content)
    try:
        text, is_unicode = content.decode(encoding), True
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise InputError(
                f"begins as {encoding.upper()} but is damaged or not text; save it as UTF-8"
            ) from None
        text, is_unicode = content.removeprefix(b"\xef\xbb\xbf").decode("ascii", "surrogateescape"), False
    # A byte-order mark may come twice, be misread as Windows-1252, or lie between two joined files.
    text = text.lstrip("\ufeff").removeprefix("ï»¿").rstrip("\0\x1a").replace("\n\ufeff", "\n")
    if "\0" in text:
        raise InputError("is not a text file; save it as plain text in UTF-8")
    if not text.strip():
        raise InputError("the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n"), is_unicode


def _value_errors(value: object, keys: tuple[object, ...], is_unicode: bool) -> Iterator[InputError]:
    """The faults that the parsers let through. Undecoded bytes in comments are gone, and do no harm."""
    if isinstance(value, dict):
        for key, entry in value.items():
            if not is_unicode and _UNDECODED.search(key):
                raise _not_unicode(key, keys)
            yield from _value_errors(entry, (*keys, key), is_unicode)
    elif isinstance(value, list):
        for i, entry in enumerate(value):
            yield from _value_errors(entry, (*keys, i), is_unicode)
    elif value is TWICE:
        yield InputError("this key is given twice; keep one", key_path(*keys))
    elif isinstance(value, float) and not math.isfinite(value):
        yield not_finite(value, key_path(*keys))
    elif isinstance(value, str) and not is_unicode and _UNDECODED.search(value):
        raise _not_unicode(value, keys)


def _not_unicode(text: str, keys: tuple[object, ...]) -> InputError:
    """The error for text in a legacy code page. It is given once for the whole file."""
    return InputError(
        f"{_UNDECODED.sub('?', text)[:60]!r} is in a legacy code page (such as Windows-1251 or 1252), whose "
        "letters can only be guessed; save the file as UTF-8",
        key_path(*keys),
    )
