"""Where the records of each release lie, and how they are read and written."""

import json
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
FORMATS = HERE.parent / "formats"
EXAMPLES = HERE / "0.2.0" / "examples"
"""The examples as that release shipped them, so that today's are free to change."""


@cache
def read_record(release, name):
    return json.loads((HERE / release / name).read_text(encoding="utf-8"))


def write_record(release, name, groups, figures=None):
    """Write one entry a line, so that a search shows the whole of it. Floats are rounded to `figures`."""

    def text(value):
        if figures is not None:
            value = json.loads(
                json.dumps(value), parse_float=lambda full: float(f"{float(full):.{figures}g}")
            )
        return json.dumps(value, ensure_ascii=False)

    blocks = []
    for group, entries in groups.items():
        lines = [f"  {text(key)}: {text(entry)}" for key, entry in entries.items()]
        blocks.append(f"{text(group)}: {{\n" + ",\n".join(lines) + "\n}")
    path = HERE / release / name
    path.parent.mkdir(exist_ok=True)
    path.write_text("{\n" + ",\n".join(blocks) + "\n}\n", encoding="utf-8")
