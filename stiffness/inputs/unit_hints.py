"""The units that people commonly confuse, for the hint in an error about an implausible value."""

from collections.abc import Iterator, Sequence

# What people most often write where each unit is expected, the likeliest first.
_MISTAKEN = {
    "m": ("mm", "cm"),
    "cm": ("mm", "m"),
    "mm": ("m", "cm", "in"),
    "in": ("mm", "ft"),
    "ft": ("in", "mm"),
    "N": ("kN", "kgf"),
    "kN": ("N", "kgf"),
    "MN": ("kN", "N"),
    "lbf": ("kip",),
    "kip": ("lbf",),
    "kgf": ("tf",),
    "tf": ("kgf",),
    "Pa": ("MPa", "GPa", "kPa", "psi"),
    "kPa": ("MPa", "GPa", "Pa"),
    "MPa": ("GPa", "psi", "ksi", "kPa", "Pa"),
    "N/mm2": ("GPa", "psi", "ksi", "kPa", "Pa"),
    "GPa": ("MPa", "Pa"),
    "psi": ("ksi", "MPa"),
    "ksi": ("psi", "MPa"),
}


def mistaken_for(unit: Sequence[tuple[str, int]]) -> Iterator[list[tuple[str, int]]]:
    """The units that differ from `unit` by one common slip, the likeliest first."""
    for i, (name, power) in enumerate(unit):
        for other in _MISTAKEN.get(name, ()):
            yield [*unit[:i], (other, power), *unit[i + 1 :]]
