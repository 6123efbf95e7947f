"""Parsing TOML and JSON, with the likely cause of a syntax error."""

import json
import re
import tomllib
from typing import Any

import numpy as np

from frames.model.limits import MAX_NESTING
from stiffness.inputs.errors import InputError, shown

TWICE = object()
"""The value of a JSON key that its object gives more than once."""

_STRINGS_AND_COMMENTS = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\.)*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_ODD_SPACE = re.compile("[\xa0\u2000-\u200b\u202f\u3000\ufeff]")
"""No-break and invisible spaces, as in text copied from a web page."""
_ODD_SPACE_OUTSIDE = re.compile(f"{_STRINGS_AND_COMMENTS.pattern}|{_ODD_SPACE.pattern}", re.DOTALL)
_LONG_DOTTED_KEY = re.compile(rf"(?:\.[^.\n=,]*+){{{MAX_NESTING}}}")

# What a line holds, outside its strings and comments, and what to do about it.
_BOTH_HINTS = {
    "^```": "remove the lines of ``` that were copied with it",
    "[“”„‘’«»]": 'use straight quotes ("), not typographic ones',
    "[−–—]": "type a minus as a plain hyphen (-)",
    r"[=:]\s*-?\d+,\d": "write decimals with a point",
    r"[=:\[,]\s*-?[\d.]+\s*(?![eE][-+]?\d)[^\W\d_]": 'put a number with a unit in quotes, as in "24 in"',
    r"[=:\[,]\s*-?(\.\d|\d+\.(?!\d))": "a decimal point needs a digit on each side, as in 0.5 or 5.0",
}
_TOML_HINTS = _BOTH_HINTS | {
    r"=\s*(True|False|TRUE|FALSE)\b": "write true and false in lower case",
    r"=\s*(?!true|false|inf|nan)[^\W\d]": 'put names and words in quotes, as in shape = "tee"',
    r"[^\x00-\x7f]": 'put a name with letters beyond A to Z in quotes, as in "Б1" = ... or [sections."Б1"]',
    r"\{[^}]*$": "a table in { } must end on the line where it begins",
    r",\s*\}": "a table in { } takes no comma after its last value",
}
_JSON_HINTS = _BOTH_HINTS | {r"//|/\*": "JSON has no comments; TOML has"}


# These are looked for in the line as written, since they look like the start of a string or a comment.
_CUSTOMARY_HINTS = {
    r"=\s*#\d": 'put a bar number in quotes, as in "#5"',
    r"""[=:\[,]\s*"?-?\d+'[- ]*\d[\d ./]*\"""": """write feet and inches as "12'-6\\"" or "12 ft 6 in\"""",
    r"""[=:\[,]\s*(-?\d[\d ./]*["']|"-?\d[\d ./]*"")""": 'write inches and feet as "6 in" and "12 ft"',
    r"[=:\[,]\s*-?(\d+[ -])?\d+/\d": 'put a fraction in quotes, as in "5/8 in"',
}


def parse(text: str, is_json: bool) -> dict[str, Any]:
    """The plain data of a file's text. A syntax error names its line and its likely cure."""
    _check_nesting(text)
    if _ODD_SPACE.search(text):
        text = _ODD_SPACE_OUTSIDE.sub(lambda found: " " if _ODD_SPACE.match(found[0]) else found[0], text)
    try:
        data = json.loads(text, object_pairs_hook=_marking_repeats) if is_json else tomllib.loads(text)
    except json.JSONDecodeError as error:
        trailing = text[error.pos : error.pos + 1] in "]}" and text[: error.pos].rstrip().endswith(",")
        cause = "remove the comma after the last value" if trailing else error.msg
        raise _syntax_error("JSON", cause, text, error.lineno, _JSON_HINTS) from None
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).rpartition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", where)) else text.rstrip().count("\n") + 1
        if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
            raise _syntax_error("TOML", "this key or heading is given twice", text, line, {}) from None
        raise _syntax_error("TOML", cause, text, line, _TOML_HINTS) from None
    except ValueError:
        raise InputError("has a number thousands of digits long") from None
    if not isinstance(data, dict):
        raise InputError(f"expected a table of keys and values in {{ }}, not {shown(data)}")
    return data


def _marking_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object as a dict, with `TWICE` as the value of any repeated key."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        table[key] = TWICE if key in table else value
    return table


def _check_nesting(text: str) -> None:
    """Refuse deep nesting before parsing: both parsers recurse, and a long dotted key is slow in TOML."""
    bare = _STRINGS_AND_COMMENTS.sub("", text)
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", bare).encode(), dtype=np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_NESTING or _LONG_DOTTED_KEY.search(bare):
        raise InputError(f"is nested deeper than the limit of {MAX_NESTING}; is a closing bracket missing?")


def _syntax_error(language: str, cause: str, text: str, line: int, hints: dict[str, str]) -> InputError:
    written = text.split("\n", line)[line - 1][:1000]
    if re.search("[\udc80-\udcff]", written.partition("#")[0]):
        return InputError("the file is in a legacy code page; save it as UTF-8", f"line {line}")
    bare = _STRINGS_AND_COMMENTS.sub(lambda found: "" if found[0][0] == "#" else '""', written)
    cures = [hint for pattern, hint in _CUSTOMARY_HINTS.items() if hints and re.search(pattern, written)]
    cures += [hint for pattern, hint in hints.items() if re.search(pattern, bare)]
    cure = f"; {cures[0]}" if cures else ""
    quoted = f" in {shown(written.strip())}" if written.strip() else ""
    return InputError(
        f"not valid {language}{quoted}: {cause[:1].lower()}{cause[1:200]}{cure}", f"line {line}"
    )
