"""A whole model, and the settings of its analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

import networkx as nx

from frames.model.checks import Check
from frames.model.limits import MAX_DIVISIONS, MAX_SOLVES
from frames.model.loads import Combination, Load
from frames.model.members import Member, Support
from frames.model.source import Source
from frames.model.surface import Surface
from frames.model.surface_loads import SharedLoad
from frames.model.tendons import Tendon
from frames.model.vehicles import Traffic
from frames.solvers.contract import Solver
from stiffness.inputs.rules import TRUE_OR_FALSE, Between, OneOf, WholeNumber
from stiffness.inputs.units import Units
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import CRACK_FORMATION, DEFAULT_BENDING, DEFAULT_TORSION, Choice
from stiffness.providers.torsion import TorsionProvider
from stiffness.sections.creep_and_shrinkage import Environment
from stiffness.sections.section import AnySection


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """How a model is analysed.

    Args:
        bending: The law for EI: a name, a dict of `name` and options, or a provider. With an ACI concrete,
            leaving it out gives a warning.
        torsion: The law for GJ, given likewise.
        solver: A solver or its name; None is the default one.
        tolerance: The largest relative error of any element's EI or GJ that counts as converged.
        max_solves: The most linear solves for one state.
        divisions: Elements per member, 1 by default. A large number adds stations, not accuracy.
        crack_formation: The multiple of the cracking moment at which GJ reaches its cracked value.
        start: "uncracked" or "cracked": where the loop starts. The answer should not depend on it.
        interaction: Whether moment, torque, shear and axial force crack a beam together.
        slab: "plate" cracks slab strips under their principal moments; "strips" lets each crack alone.
    """

    bending: Choice | BendingProvider = DEFAULT_BENDING
    torsion: Choice | TorsionProvider = DEFAULT_TORSION
    solver: str | Solver | None = None
    tolerance: Annotated[float, Between(1e-12, 0.1)] = 1e-4
    max_solves: Annotated[int, WholeNumber(1, MAX_SOLVES)] = 200
    divisions: Annotated[int | None, WholeNumber(1, MAX_DIVISIONS)] = None
    crack_formation: Annotated[float, Between(1, 10)] = CRACK_FORMATION
    start: Annotated[str, OneOf("start", ("uncracked", "cracked"))] = "uncracked"
    interaction: Annotated[bool, TRUE_OR_FALSE] = True
    slab: Annotated[str, OneOf("slab model", ("plate", "strips"))] = "plate"


@dataclass(frozen=True, kw_only=True)
class Model:
    """A plane grillage with its loads, in SI. `units` only says how to show it.

    Args:
        nodes: (x, y) by name, m.
        members: The members, by name.
        supports: The supports, by the name of their node.
        loads: The loads on nodes and members.
        combinations: The combinations, by name. Without any there is one, "total", with every case at 1.
        traffic: Series of vehicle positions, by name. They drive on `surface`.
        surface: The top of a generated floor or deck.
        sections: Sections by name, for reports and for analysing a section alone.
        analysis: The laws, the solver and their settings.
        units: The units in which messages and reports show values.
        title: The heading of reports.
        warnings: Warnings from reading or generating the model; they are passed on to its results.
        checks: Limits on deflection, crack width and decompression, by name.
        environment: The air and the cement, for combinations with an `age`; None is `Environment()`.
        source: The file that it was read from, for reports. It takes no part in comparisons.
        tendons: Prestressing tendons, by name.
        shared_loads: The generator's record of the loads that it has shared among members, from which
            patterns are made. It takes no part in comparisons.
    """

    nodes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    members: Mapping[str, Member] = field(default_factory=dict)
    supports: Mapping[str, Support] = field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    combinations: Mapping[str, Combination] = field(default_factory=dict)
    traffic: Mapping[str, Traffic] = field(default_factory=dict)
    surface: Surface | None = None
    sections: Mapping[str, AnySection] = field(default_factory=dict)
    analysis: Analysis = field(default_factory=Analysis)
    units: Units = field(default_factory=Units)
    title: str = ""
    warnings: tuple[str, ...] = ()
    checks: Mapping[str, Check] = field(default_factory=dict)
    environment: Environment | None = None
    source: Source | None = field(default=None, compare=False, repr=False)
    tendons: Mapping[str, Tendon] = field(default_factory=dict)
    shared_loads: tuple[SharedLoad, ...] = field(default=(), compare=False, repr=False)

    def graph(self) -> "nx.MultiGraph[str]":
        """The structure: nodes with `position` and `support`; edges, keyed by name, with `member`."""
        graph: nx.MultiGraph[str] = nx.MultiGraph()
        for name, position in self.nodes.items():
            graph.add_node(name, position=position, support=self.supports.get(name))
        for name, member in self.members.items():
            graph.add_edge(member.start, member.end, key=name, member=member)
        return graph

    def all_combinations(self) -> Mapping[str, Combination]:
        """`combinations`, or "total" where there are none."""
        if self.combinations:
            return self.combinations
        cases = [load.case for load in self.loads] + [tendon.case for tendon in self.tendons.values()]
        return {"total": Combination(dict.fromkeys(cases, 1.0))}
