"""The load cases and moving loads of a deck that a run names."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from adapters.ospgrillage.mesh_cells import Cells
from adapters.ospgrillage.nodal_loads import Case, read_case
from frames.solvers.live import LiveTraffic
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.units import Units


class Cases:
    """Reads each case as it is first named."""

    def __init__(self, deck: Any, units: Units) -> None:
        self._deck, self._units, self._cells = deck, units, Cells(deck)
        self.moving: Mapping[str, list[dict[str, Any]]] = deck.moving_load_case_dict
        self.read: dict[str, Case] = {}
        """By a name that no pattern's tag can be taken for."""
        self._owners: dict[str, list[Case]] = {}

    def name(self, name: Any) -> str:
        """The session's name for a load case, or for one position of a moving load."""
        static, deck = self._deck.load_case_list, self._deck
        known = [*static, *(case for cases in self.moving.values() for case in cases)]
        found = [case for case in known if case["name"] == name]
        if len(found) > 1:
            raise InputError(f"the deck has {len(found)} load cases named {name!r}")
        if not found and name in self.moving:
            raise InputError(f"{name!r} is a moving load; give it in `load_case`, not in a combination")
        if not found and name in deck.load_combination_dict:
            raise InputError(f"{name!r} is a combination; give its dict of cases and factors")
        if not found:
            raise unknown("load case", name, [*(case["name"] for case in known), *self.moving], "")
        key = self._read(name, f"case {name}", found[0])
        if any(case is found[0] for case in static) and not self.read[key].loads[:, 1:].any():
            raise InputError(f"{name!r} puts no load on the deck; check its coordinates and its intensity")
        return key

    def traffic(self, name: str, factor: float, permanent: str) -> LiveTraffic:
        positions = self.moving[name]
        if len({case["name"] for case in positions}) < len(positions):
            raise InputError(
                f"ospgrillage has moved the loads of {name!r} one after another, not together; put them in "
                "one compound load",
                "load_case",
            )
        keys = [self._read(name, f"position {i} of {name}", case) for i, case in enumerate(positions)]
        if not any(self.read[key].loads[:, 1:].any() for key in keys):
            raise InputError(f"{name!r} never reaches the deck; check its path", "load_case")
        x = [case["loadcase"].position.x * self._units.si(length=1) for case in positions]
        labels = tuple(case["name"] for case in positions)
        return LiveTraffic(permanent, labels, tuple(x), tuple({key: factor} for key in keys))

    def notices(self, loads: Mapping[str, Mapping[str, float]]) -> list[Notice]:
        """`loads` are the factors of everything that is to be solved, by its name."""
        notices = [one for name, cases in self._owners.items() for one in self._lost(name, cases)]
        for name, factors in loads.items():
            if sum(factor * self.read[key].loads[:, 2].sum() for key, factor in factors.items()) > 0:
                text = (
                    f"{name}: the load acts upwards, so the top faces crack in the spans; in ospgrillage, "
                    "gravity is along -y"
                )
                notices.append(notice_of("upward-load", text))
        return notices

    def _read(self, owner: str, key: str, case: dict[str, Any]) -> str:
        if key not in self.read:
            self.read[key] = read_case(self._deck, case, self._cells)
            self._owners.setdefault(owner, []).append(self.read[key])
        return key

    def _lost(self, name: str, cases: list[Case]) -> list[Notice]:
        notices, unit, first = [], self._units.force, cases[0]
        if mended := [case for case in cases if case.mended]:
            worst = max(mended, key=lambda case: abs(case.found - case.on_deck))
            misplaced = np.isclose(worst.found, worst.on_deck, rtol=0.005)
            text = (
                f"load case {name!r}: of {worst.on_deck:.4g} {unit} on the deck, ospgrillage puts "
                f"{worst.found:.4g} on the nodes{', in the wrong place' if misplaced else ''}. It has been "
                "distributed anew, so the deck's own results for it will differ"
            )
            notices.append(notice_of("load-mended", text))
        static = any(case["name"] == name for case in self._deck.load_case_list)
        if static and not np.isclose(first.on_deck, first.described, rtol=0.01):
            text = (
                f"load case {name!r}: only {first.on_deck:.4g} of its {first.described:.4g} {unit} lie on "
                "the deck, and the rest is left out"
            )
            notices.append(notice_of("load-off-deck", text))
        return notices
