"""The base of the adapters' live models, which make every solve through a `LiveSession`."""

import warnings
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np

from adapters.live.mapped_beams import MappedBeams
from frames.solvers.live import Forces, LiveLayout, LiveModel, LiveNodes, LiveSession
from stiffness.inputs.arrays import Array


class SessionModel(LiveModel):
    """A live model that builds the step-by-step methods of `LiveModel` on its session.

    `redistribute` does not use those methods: it calls `open` and `keep`.
    """

    def __init__(self, layout: LiveLayout, beams: MappedBeams) -> None:
        self._layout, self._beams = layout, beams
        self._stiffness = beams.stiffness
        self._imposed = np.zeros((len(beams.each), 4))

    @property
    def layout(self) -> LiveLayout:
        return self._layout

    @abstractmethod
    def open(self) -> LiveSession:
        """Begin a run, from the model as its user built it."""

    @abstractmethod
    def _write_stiffness(self, stiffness: Array) -> None:
        """Give the user's model this stiffness, and the state that goes with it."""

    @abstractmethod
    def _undo_stiffness(self) -> None:
        """Undo `_write_stiffness`. It never raises, as it runs after errors."""

    def keep(self, stiffness: Array) -> None:
        self._write_stiffness(stiffness)
        self._stiffness = stiffness

    def restore(self) -> None:
        self._undo_stiffness()
        self._stiffness = self._beams.stiffness

    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        self.keep(np.column_stack([EI, GJ, self._beams.stiffness[:, 2]]))

    def solve(self, rotations: Array | None = None) -> None:
        self._imposed[:, :2] = 0 if rotations is None else rotations
        with self._solved_session():
            pass

    def forces(self, positions: Array) -> Forces:
        count = len(self._imposed)
        with self._solved_session() as session:
            elements = np.repeat(np.arange(count), len(positions))
            forces = session.forces(elements, np.tile(positions, count))
        return Forces(*(values.reshape(count, -1) for values in vars(forces).values()))

    def nodes(self) -> LiveNodes:
        with self._solved_session() as session:
            return session.nodes()

    @contextmanager
    def _solved_session(self) -> Iterator[LiveSession]:
        """A session solved under the last combination. The user's model is then given that stiffness."""
        combinations = list(self._layout.combinations.values())
        with closing(self.open()) as session:
            session.set_load(combinations[-1].cases if combinations else None)
            session.solve(self._stiffness, self._imposed)
            yield session
        self._write_stiffness(self._stiffness)


def raise_layout_warnings(live: LiveModel) -> LiveModel:
    """Raise the layout's warnings as Python warnings, at the line that called `attach`."""
    for warning in live.layout.warnings:
        warnings.warn(warning, stacklevel=3)
    return live
