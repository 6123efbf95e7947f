"""Recognising the output files of release 0.1.0 by how they begin, since it kept no list of them."""

import re
import struct
from pathlib import Path

_BYTES_READ = 1 << 16
_BYTE_ORDER_MARK = rb"\xef\xbb\xbf"
_DOTS_PER_METRE = 4331


def _png_pattern(width: int, height: int) -> bytes:
    """A pattern for the start of a PNG of this many pixels, from matplotlib, at 110 dots an inch."""
    size, density = struct.pack(">II", width, height), struct.pack(">II", _DOTS_PER_METRE, _DOTS_PER_METRE)
    return rb"\x89PNG.{8}IHDR" + re.escape(size) + rb".{,40}Matplotlib.{,99}pHYs" + re.escape(density)


_BEGINNINGS = {
    "report.html": rb'(?i:<!doctype html>).*</h1>\s*<p class="quiet">crackgrid \S+ Bending: ',
    "result.json": rb'\{"format": 1, "title": ".*", "solver": ".*", "bending": ".*", "warnings": \[',
    "modifiers.csv": _BYTE_ORDER_MARK + rb"combination,member,section,group,I_modifier,J_modifier,",
    "stations.csv": _BYTE_ORDER_MARK + rb"combination,state,member,x \[",
    "nodes.csv": _BYTE_ORDER_MARK + rb"combination,state,node,uz \[\w+\],rx \[rad\],ry \[rad\]\r\n",
    "reactions.csv": _BYTE_ORDER_MARK + rb"combination,state,node,fz \[\w+\],mx \[[\w ]+\],my \[[\w ]+\]\r\n",
    "envelopes.csv": _BYTE_ORDER_MARK + rb"traffic,state,member,bound,x \[",
    "study.csv": _BYTE_ORDER_MARK
    + rb"case,[^\n]*,status,combination,[^\n]*,EI_ratio,GJ_ratio,solves,message\r\n",
    "study.png": b"|".join(
        _png_pattern(1210, 88 + 330 * rows - short) for rows in range(1, 7) for short in (0, 1)
    ),
    "section.png": _png_pattern(715, 528),
    "torsion_stress.png": _png_pattern(715, 528),
    "moment_curvature.png": _png_pattern(715, 528),
    "torsional_stiffness.png": _png_pattern(1100, 462),
}


def written_by_first_release(path: Path) -> bool:
    """Whether a file begins as release 0.1.0 began a file of that name."""
    if path.name not in _BEGINNINGS:
        return False
    with path.open("rb") as stream:
        return re.match(_BEGINNINGS[path.name], stream.read(_BYTES_READ), re.DOTALL) is not None
