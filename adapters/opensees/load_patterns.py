"""Putting factors on a user's load patterns, which OpenSees has no way to scale."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from adapters.live.span_loads import SpanLoads
from adapters.opensees.element_loads import element_loads, load_arguments, read_loads
from adapters.opensees.element_properties import OWN_TAGS
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops
from stiffness.inputs.errors import InputError

NodeLoads = Sequence[Sequence[float]]
"""The arguments of some calls of `load`: a node's tag, and its forces."""


@dataclass(frozen=True, eq=False)
class Pattern:
    """A Plain pattern's loads, before its factor."""

    nodal: NodeLoads
    spans: SpanLoads
    elemental: list[tuple[int, int, list[float]]]
    settlements: list[tuple[int, int, float]]

    @classmethod
    def read(cls, tag: int, printout: Printout) -> "Pattern":
        data, nodal, at = ops.getNodeLoadData(tag), [], 0
        for node in ops.getNodeLoadTags(tag):
            count = len(ops.nodeDisp(node))
            nodal.append([node, *data[at : at + count]])
            at += count
        return cls(nodal, read_loads(tag), list(element_loads(tag)), printout.settlements[tag])


class OwnPatterns:
    """Constant patterns of crackgrid's, each in a numbered slot."""

    def __init__(self) -> None:
        self._slots: set[int] = set()
        self._used = False

    def begin(self, slot: int, factor: float = 1.0) -> None:
        """Empty this slot, and let the loads that follow go to it."""
        self.remove([slot])
        ops.timeSeries("Constant", OWN_TAGS + slot, "-factor", factor)
        ops.pattern("Plain", OWN_TAGS + slot, OWN_TAGS + slot)
        self._slots.add(slot)
        self._used = True

    def remove(self, slots: Iterable[int]) -> None:
        for slot in self._slots.intersection(slots):
            ops.remove("loadPattern", OWN_TAGS + slot)
            ops.remove("timeSeries", OWN_TAGS + slot)
            self._slots.remove(slot)

    def close(self) -> None:
        self.remove(list(self._slots))
        if self._used:
            # OpenSees would add the next load to the pattern that is gone. One that fails makes it forget.
            with suppress(ops.OpenSeesError):
                ops.pattern("Plain", OWN_TAGS, OWN_TAGS)


class Patterns:
    """The user's patterns at some time, and further load cases of nodal loads.

    A pattern is scaled by adding a copy that makes up the difference. Settlements do not add, so in a
    disposable model the pattern is removed, and the copy takes its place.
    """

    def __init__(
        self,
        printout: Printout,
        cases: Mapping[str, NodeLoads],
        own: OwnPatterns,
        first: int,
        disposable: bool,
    ) -> None:
        """`first` is the lowest slot of `own` that is free."""
        self._cases, self._own, self._first, self._disposable = cases, own, first, disposable
        for tag in set(ops.getPatterns()) - printout.settlements.keys():
            if not disposable:
                raise InputError("it is a ground motion; define it after `redistribute`", f"pattern {tag}")
            ops.remove("loadPattern", tag)
        self._patterns = {tag: Pattern.read(tag, printout) for tag in printout.settlements}
        self._removed: set[int] = set()
        self._applied: dict[int, float] = {}

    def read_factors(self, time: float) -> None:
        """Take each pattern as the model applies it at this time."""
        self._applied = factors_at(time, self._patterns)

    def all_spans(self) -> SpanLoads:
        return SpanLoads.combined((1.0, pattern.spans) for pattern in self._patterns.values())

    def set_load(self, factors: Mapping[str, float] | None) -> SpanLoads:
        """Apply `factors` by a pattern's tag or a case's name, or 1 on every pattern. Gives span loads."""
        factors = dict.fromkeys(map(str, self._patterns), 1.0) if factors is None else factors
        for name in factors.keys() - self._cases.keys() - set(map(str, self._patterns)):
            raise InputError("a combination names it, but it has been removed", f"pattern {name}")
        self._own.remove(range(self._first, self._first + len(self._patterns) + 1))
        if cases := [name for name in factors if name in self._cases]:
            self._own.begin(self._first)
        for name in cases:
            for node, *forces in self._cases[name]:
                ops.load(int(node), *(factors[name] * force for force in forces))
        wanted = {tag: factors.get(str(tag), 0.0) for tag in self._patterns}
        for slot, (tag, factor) in enumerate(wanted.items(), self._first + 1):
            self._scale(tag, factor, slot)
        return SpanLoads.combined(
            (wanted[tag] * self._applied[tag], pattern.spans) for tag, pattern in self._patterns.items()
        )

    def _scale(self, tag: int, factor: float, slot: int) -> None:
        pattern = self._patterns[tag]
        if factor == 1 and tag not in self._removed:
            return
        if self._disposable and tag not in self._removed:
            ops.remove("loadPattern", tag)
            self._removed.add(tag)
        if pattern.settlements and not self._disposable:
            raise InputError("it has an `sp`, so on this system its factor must be 1", f"pattern {tag}")
        missing = factor if self._disposable else factor - 1
        self._own.begin(slot, missing * self._applied[tag])
        for settlement in pattern.settlements:
            ops.sp(*settlement)
        if not missing:
            return
        for load in pattern.nodal:
            ops.load(*load)
        for element, kind, data in pattern.elemental:
            if (arguments := load_arguments(kind, data)) is None:
                cause = (
                    f"its load of class {kind} on element {element} cannot be scaled; its factor must be 1"
                )
                raise InputError(f"{cause} in every combination", f"pattern {tag}")
            ops.eleLoad("-ele", element, "-type", *arguments)


def factors_at(time: float, patterns: Iterable[int]) -> dict[int, float]:
    """Apply the loads of this time, and give each pattern's factor. The clock is not moved."""
    now = ops.getTime()
    ops.setTime(time)
    ops.reactions()
    ops.setTime(now)
    return {tag: float(ops.getLoadFactor(tag)) for tag in patterns}
