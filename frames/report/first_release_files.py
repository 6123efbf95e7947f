"""Knowing the files of release 0.1.0, which kept no list of them, by how they begin."""

import re
import struct
from pathlib import Path

_HEAD = 1 << 16
_BOM = rb"\xef\xbb\xbf"


def _picture(width: int, height: int) -> bytes:
    """A PNG of this many pixels, from matplotlib, at 110 dots an inch."""
    size, density = struct.pack(">II", width, height), struct.pack(">II", 4331, 4331)
    return rb"\x89PNG.{8}IHDR" + re.escape(size) + rb".{,40}Matplotlib.{,99}pHYs" + re.escape(density)


_BEGINNINGS = {
    "report.html": rb'(?i:<!doctype html>).*</h1>\s*<p class="quiet">crackgrid \S+ Bending: ',
    "result.json": rb'\{"format": 1, "title": ".*", "solver": ".*", "bending": ".*", "warnings": \[',
    "modifiers.csv": _BOM + rb"combination,member,section,group,I_modifier,J_modifier,",
    "stations.csv": _BOM + rb"combination,state,member,x \[",
    "nodes.csv": _BOM + rb"combination,state,node,uz \[\w+\],rx \[rad\],ry \[rad\]\r\n",
    "reactions.csv": _BOM + rb"combination,state,node,fz \[\w+\],mx \[[\w ]+\],my \[[\w ]+\]\r\n",
    "envelopes.csv": _BOM + rb"traffic,state,member,bound,x \[",
    "study.csv": _BOM + rb"case,[^\n]*,status,combination,[^\n]*,EI_ratio,GJ_ratio,solves,message\r\n",
    "study.png": b"|".join(
        _picture(1210, 88 + 330 * rows - short) for rows in range(1, 7) for short in (0, 1)
    ),
    "section.png": _picture(715, 528),
    "torsion_stress.png": _picture(715, 528),
    "moment_curvature.png": _picture(715, 528),
    "torsional_stiffness.png": _picture(1100, 462),
}


def written_by_first_release(path: Path) -> bool:
    """Whether a file begins as the one of its name did that release 0.1.0 wrote."""
    if path.name not in _BEGINNINGS:
        return False
    with path.open("rb") as stream:
        return re.match(_BEGINNINGS[path.name], stream.read(_HEAD), re.DOTALL) is not None
