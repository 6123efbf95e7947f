"""The words for a value outside its plausible range, with the slip of units that would explain it."""

from collections.abc import Iterator

from stiffness.inputs.unit_sizes import Compound, label_of, size_of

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


def outside_range(value: float, low: float, high: float, *, shown_in: Compound, given_in: Compound) -> str:
    """Say that a value is outside its range, and name the likely slip.

    Args:
        value: In SI.
        low: The least plausible value, in SI.
        high: The greatest plausible value, in SI.
        shown_in: The unit of the figures in the message.
        given_in: The unit in which the user had to give the value.
    """
    size = size_of(shown_in)
    label = f" {label_of(shown_in)}".rstrip()
    span = f"{low / size:g} to {high / size:g}{label}"
    cause = f"{value / size:g}{label} is outside the plausible range of {span}"
    if not label or value <= 0 <= low:
        return cause
    written = value / size_of(given_in)
    fitting = [label_of(unit) for unit in _mistaken_for(given_in) if low <= written * size_of(unit) <= high]
    if not fitting:
        return f"{cause}; check the units"
    # Sizes in these two are too alike for a range to tell them apart.
    meant = "cm or inches" if fitting[:2] == ["cm", "in"] else fitting[0]
    return f"{cause}; check the units: it looks like {meant} where {label_of(given_in)} are expected"


def _mistaken_for(unit: Compound) -> Iterator[Compound]:
    """The units that differ from `unit` by one common slip, the likeliest first."""
    for i, (name, power) in enumerate(unit):
        for other in _MISTAKEN.get(name, ()):
            yield [*unit[:i], (other, power), *unit[i + 1 :]]
