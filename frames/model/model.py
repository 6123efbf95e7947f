"""A whole model."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import networkx as nx

from frames.model.checks import Check
from frames.model.loads import Combination, Load
from frames.model.members import Member, Support
from frames.model.source import Source
from frames.model.surface import Surface
from frames.model.tendons import Tendon
from frames.model.vehicles import Traffic
from frames.solvers.contract import Solver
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
        bending: The law for EI: a name, a dict of `name` and options, or a provider.
        torsion: The law for GJ, given likewise.
        solver: A solver or its name; None is the default one.
        tolerance: The largest relative error of any element's EI or GJ that counts as converged.
        max_solves: The most linear solves for one state.
        divisions: Elements per member; None is one, which is as exact as many. A large number adds stations.
        crack_formation: The multiple of the cracking moment at which GJ reaches its cracked value.
        start: "uncracked" or "cracked": where the loop starts. The answer should not depend on it.
        interaction: Whether moment, torque, shear and axial force crack a beam together.
        slab: "plate" cracks slab strips under their principal moments; "strips" lets each crack alone.
    """

    bending: Choice | BendingProvider = DEFAULT_BENDING
    torsion: Choice | TorsionProvider = DEFAULT_TORSION
    solver: str | Solver | None = None
    tolerance: float = 1e-4
    max_solves: int = 200
    divisions: int | None = None
    crack_formation: float = CRACK_FORMATION
    start: str = "uncracked"
    interaction: bool = True
    slab: str = "plate"


@dataclass(frozen=True, kw_only=True)
class Model:
    """A plane grillage with its loads, in SI. `units` only says how to show it.

    Args:
        nodes: (x, y) by name, m.
        members: By name.
        supports: By the name of the node.
        loads: On nodes and members.
        combinations: Without any there is one, "total", with every case at 1.
        traffic: Series of vehicle positions, by name. They drive on `surface`.
        surface: The top of a generated floor or deck.
        sections: By name, for reports and for analysing a section alone.
        analysis: The laws, the solver and their settings.
        units: In which messages and reports show values.
        title: For reports.
        warnings: From reading or generating the model; they are passed on to its results.
        checks: Limits on deflection, crack width and decompression, by name.
        environment: For combinations with an `age`; None is `Environment()`.
        source: The file that it was read from, for reports. It takes no part in comparisons.
        tendons: Prestressing tendons, by name.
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
