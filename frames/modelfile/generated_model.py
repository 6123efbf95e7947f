"""A file's floor or deck, merged with its own nodes, members, supports and loads, and its traffic."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from frames.generators.deck.grillage import generate_deck
from frames.generators.floor.grillage import generate_floor
from frames.generators.grillage_builder import missing_self_weight
from frames.model import limits
from frames.model.loads import Load, SelfWeight
from frames.model.members import Member
from frames.model.model import Model
from frames.model.surface_loads import SurfaceLoad
from frames.model.vehicles import Traffic
from frames.modelfile.entry_reader import Lost, Reader
from frames.modelfile.floors_and_decks import DeckTable, FloorTable
from frames.modelfile.traffic import TrafficTable, VehicleTable
from frames.modelfile.unread_entries import UNREAD
from frames.surface.tributary import TributaryDistribution
from frames.traffic.route import plan_routes
from stiffness.inputs.errors import InputError, key_path
from stiffness.inputs.notices import Notice, as_texts, at_place
from stiffness.sections.materials import Concrete
from stiffness.sections.section import AnySection

T = TypeVar("T")


class Generated:
    """What [floor] or [deck] makes. If that fails it has every name, so nothing is blamed for using one."""

    def __init__(
        self, reader: Reader, concretes: Mapping[str, Concrete], sections: Mapping[str, AnySection]
    ) -> None:
        self._reader = reader
        keys = [key for key in ("floor", "deck") if key in reader.data]
        self._model: Model = UNREAD if reader.misspelt & {"floor", "deck"} else Model()
        if len(keys) > 1:
            reader.problems.add(InputError("a model has a floor or a deck, and not both", "deck"))
            self._model = UNREAD
        elif keys:

            def build(table: FloorTable | DeckTable) -> Any:
                if not (_sound(concretes) and _sound(sections)):
                    return UNREAD
                description = table.build({"concrete": concretes, "section": sections})
                generate = generate_floor if isinstance(table, FloorTable) else generate_deck
                return generate(description)

            kind = FloorTable if keys == ["floor"] else DeckTable
            self._model = reader.read(kind, reader.data[keys[0]], keys[0], build)

    def nodes(self, own: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for name in own if self._model is not UNREAD else ():
            if name in self._model.nodes:
                cause = "the generator has made a node of this name; use that one, or another name"
                self._reader.problems.add(InputError(cause, key_path("nodes", name)))
        return self._merged("nodes", own)

    def finish(self, model: Model) -> Model:
        """`model` holds the file's own entries, which replace generated ones of the same name."""
        traffic, made = self._traffic(), self._model
        members = self._merged("members", {name: self._member(name, m) for name, m in model.members.items()})
        model = replace(
            model,
            members=Lost(members) if isinstance(model.members, Lost) else members,
            supports=self._merged("supports", model.supports),
        )
        if made is UNREAD:
            return replace(
                model, loads=tuple(UNREAD if isinstance(one, SurfaceLoad) else one for one in model.loads)
            )
        loads, warnings = self._loads(model.loads)
        model = replace(
            model,
            loads=loads,
            sections=self._merged("sections", model.sections),
            surface=made.surface,
            traffic={name: one for name, one in traffic.items() if one is not UNREAD},
            warnings=(*made.warnings, *as_texts([*warnings, *missing_self_weight(made, model.loads)])),
        )
        for name, one in model.traffic.items() if _sound(model.combinations) else ():
            with self._reader.at(""):
                plan_routes(replace(made, combinations=model.combinations, traffic={name: one}))
        return model

    def _merged(self, key: str, own: Mapping[str, T]) -> dict[str, T]:
        if self._model is UNREAD or isinstance(own, Lost):
            return Lost(own)
        return {**getattr(self._model, key), **own}

    def _member(self, name: str, member: Member) -> Member:
        """One that replaces a generated member keeps its group and its weight, unless it gives its own."""
        if self._model is UNREAD or member is UNREAD or (made := self._model.members.get(name)) is None:
            return member
        if (member.start, member.end) != (made.start, made.end):
            cause = f"it replaces a generated member, so it must run from {made.start} to {made.end}"
            self._reader.problems.add(InputError(cause, key_path("members", name)))
        if member.through is not None:
            cause = "it replaces a generated member, and keeps that one's line; remove this key"
            self._reader.problems.add(InputError(cause, key_path("members", name, "through")))
        weight = made.weight if member.weight is None else member.weight
        return replace(member, weight=weight, group=member.group or made.group, through=made.through)

    def _loads(self, loads: tuple[Load | SurfaceLoad, ...]) -> tuple[tuple[Load, ...], list[Notice]]:
        """Each entry keeps its index, for messages; what more it becomes goes at the end."""
        made, own = self._model, []
        warnings: list[Notice] = []
        more: list[Load] = []
        distribution = (
            TributaryDistribution(made.surface, made.nodes, made.members) if made.surface and loads else None
        )
        for i, load in enumerate(loads):
            found: list[Any] = [UNREAD if isinstance(load, SurfaceLoad) else load]
            if isinstance(load, SurfaceLoad | SelfWeight) and len(more) <= limits.MAX_LOADS:
                with self._reader.at(f"loads[{i}]"):
                    if distribution:
                        found, warning = distribution.member_loads(load)
                        warnings += [at_place(warning, f"loads[{i}]")] if warning else []
                    elif isinstance(load, SurfaceLoad):
                        raise InputError("this load stands on a surface, so it needs a [floor] or a [deck]")
            own.append(found[0])
            more += found[1:]
        return (*own, *more), warnings

    def _traffic(self) -> dict[str, Traffic]:
        reader = self._reader
        vehicles = reader.named("vehicles", VehicleTable, VehicleTable.build, limits.MAX_SECTIONS)

        def build(table: TrafficTable) -> Any:
            return table.build(vehicles) if _sound(vehicles) else UNREAD

        return reader.named("traffic", TrafficTable, build, limits.MAX_COMBINATIONS)


def _sound(entries: Mapping[str, object]) -> bool:
    return not isinstance(entries, Lost) and not any(entry is UNREAD for entry in entries.values())
