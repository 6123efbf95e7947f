"""The limits on a model's size. Each is above real use, and refuses a slip before it takes all the memory."""

from stiffness.inputs.errors import InputError
from stiffness.sections.reinforcement import MAX_BARS as MAX_BARS
from stiffness.sections.shapes import MAX_VERTICES as MAX_VERTICES

MAX_FILE_BYTES = 50_000_000
MAX_NESTING = 32
MAX_NAME_LENGTH = 200
MAX_SECTIONS = 10_000
MAX_NODES = 500_000
MAX_MEMBERS = 500_000
MAX_STRETCHES = 1000
"""The most segments on one member, and likewise the most sets of surveyed cracks."""
MAX_LOADS = 2_000_000
MAX_TENDONS = 10_000
MAX_TENDON_PIECES = 1000
MAX_COMBINATIONS = 10_000
MAX_DIVISIONS = 1000
MAX_ELEMENTS = 2_000_000
"""The most elements, after the members are divided."""
MAX_SOLVES = 100_000
MAX_VEHICLE_POSITIONS = 20_000
MAX_STUDY_CASES = 100_000


def require_at_most(count: int, limit: int, things: str, place: str = "") -> None:
    if count > limit:
        raise InputError(f"{count:,} {things} are more than the limit of {limit:,}", place)
