"""Finding a deck's load cases and moving loads by name, and warning of load that is lost or upward."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from adapters.ospgrillage.mesh_cells import VERTICAL_FORCE, MeshCells
from adapters.ospgrillage.nodal_loads import NodalLoadCase, read_case
from frames.solvers.live import LiveTraffic
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.units import Units


class DeckLoadCases:
    """The load cases of a deck that a run uses. Each is read when it is first named."""

    def __init__(self, deck: Any, units: Units) -> None:
        self._deck, self._units, self._cells = deck, units, MeshCells(deck)
        self.moving: Mapping[str, list[dict[str, Any]]] = deck.moving_load_case_dict
        self.by_key: dict[str, NodalLoadCase] = {}
        """The cases read so far, by a key that cannot be taken for a pattern's tag."""
        self._by_name: dict[str, list[NodalLoadCase]] = {}
        """The cases read so far, by the user's name. A moving load has one for each position."""

    def key_of(self, name: Any) -> str:
        """The key by which the session knows a load case, or one position of a moving load."""
        static, deck = self._deck.load_case_list, self._deck
        known = [*static, *(case for cases in self.moving.values() for case in cases)]
        matches = [case for case in known if case["name"] == name]
        if len(matches) > 1:
            raise InputError(f"the deck has {len(matches)} load cases named {name!r}")
        if not matches and name in self.moving:
            raise InputError(f"{name!r} is a moving load; give it in `load_case`, not in a combination")
        if not matches and name in deck.load_combination_dict:
            raise InputError(f"{name!r} is a combination; give its dict of cases and factors")
        if not matches:
            raise unknown("load case", name, [*(case["name"] for case in known), *self.moving], "")
        key = self._read_once(name, f"case {name}", matches[0])
        if any(case is matches[0] for case in static) and not self.by_key[key].is_loaded:
            raise InputError(f"{name!r} puts no load on the deck; check its coordinates and its intensity")
        return key

    def traffic(self, name: str, factor: float, permanent: str) -> LiveTraffic:
        """The moving load of this name, times `factor`, acting with the combination named `permanent`."""
        positions = self.moving[name]
        if len({case["name"] for case in positions}) < len(positions):
            raise InputError(
                f"ospgrillage has moved the loads of {name!r} one after another, not together; put them in "
                "one compound load",
                "load_case",
            )
        keys = [self._read_once(name, f"position {i} of {name}", case) for i, case in enumerate(positions)]
        if not any(self.by_key[key].is_loaded for key in keys):
            raise InputError(f"{name!r} never reaches the deck; check its path", "load_case")
        x = [case["loadcase"].position.x * self._units.si(length=1) for case in positions]
        labels = tuple(case["name"] for case in positions)
        return LiveTraffic(permanent, labels, tuple(x), tuple({key: factor} for key in keys))

    def notices(self, loads: Mapping[str, Mapping[str, float]]) -> list[Notice]:
        """The warnings about the loads. `loads` has the factors of all that is to be solved, by its name."""
        notices = []
        for name, cases in self._by_name.items():
            notices += self._lost_load_notices(name, cases)
        for name, factors in loads.items():
            totals = (
                factor * self.by_key[key].loads[:, VERTICAL_FORCE].sum() for key, factor in factors.items()
            )
            if sum(totals) > 0:
                text = (
                    f"{name}: the load acts upwards, so the top faces crack in the spans; in ospgrillage, "
                    "gravity is along -y"
                )
                notices.append(notice_of("upward-load", text))
        return notices

    def _read_once(self, name: str, key: str, case: dict[str, Any]) -> str:
        if key not in self.by_key:
            self.by_key[key] = read_case(self._deck, case, self._cells)
            self._by_name.setdefault(name, []).append(self.by_key[key])
        return key

    def _lost_load_notices(self, name: str, cases: list[NodalLoadCase]) -> list[Notice]:
        """Warnings of load that ospgrillage has lost or misplaced, and of a static load off the deck."""
        notices, unit = [], self._units.force
        if corrected := [case for case in cases if case.distributed_anew]:
            worst = max(corrected, key=lambda case: abs(case.ospgrillage_total - case.on_deck_total))
            only_misplaced = np.isclose(worst.ospgrillage_total, worst.on_deck_total, rtol=0.005)
            where = ", in the wrong place" if only_misplaced else ""
            text = (
                f"load case {name!r}: of {worst.on_deck_total:.4g} {unit} on the deck, ospgrillage puts "
                f"{worst.ospgrillage_total:.4g} on the nodes{where}. It has been distributed anew, so the "
                "deck's own results for it will differ"
            )
            notices.append(notice_of("load-mended", text))
        is_static = any(case["name"] == name for case in self._deck.load_case_list)
        on_deck, described = cases[0].on_deck_total, cases[0].described_total
        if is_static and not np.isclose(on_deck, described, rtol=0.01):
            text = (
                f"load case {name!r}: only {on_deck:.4g} of its {described:.4g} {unit} lie on the deck, "
                "and the rest is left out"
            )
            notices.append(notice_of("load-off-deck", text))
        return notices
