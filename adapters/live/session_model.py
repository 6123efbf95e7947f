"""A live model whose every solve goes through a session."""

import warnings
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np

from adapters.live.mapped_beams import Beams
from frames.solvers.live import Forces, LiveLayout, LiveModel, LiveNodes, LiveSession
from stiffness.inputs.arrays import Array


class SessionModel(LiveModel):
    """Gives the step-by-step methods of `LiveModel`, which `redistribute` does not use, from its session."""

    def __init__(self, layout: LiveLayout, beams: Beams) -> None:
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
    def _give(self, stiffness: Array) -> None:
        """Give the user's model this stiffness, and the state that goes with it."""

    @abstractmethod
    def _put_back(self) -> None:
        """Undo `_give`. It never raises, as it runs after errors."""

    def keep(self, stiffness: Array) -> None:
        self._give(stiffness)
        self._stiffness = stiffness

    def restore(self) -> None:
        self._put_back()
        self._stiffness = self._beams.stiffness

    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        self.keep(np.column_stack([EI, GJ, self._beams.stiffness[:, 2]]))

    def solve(self, rotations: Array | None = None) -> None:
        self._imposed[:, :2] = 0 if rotations is None else rotations
        with self._solved():
            pass

    def forces(self, positions: Array) -> Forces:
        count = len(self._imposed)
        with self._solved() as session:
            found = session.forces(np.repeat(np.arange(count), len(positions)), np.tile(positions, count))
        return Forces(*(values.reshape(count, -1) for values in vars(found).values()))

    def nodes(self) -> LiveNodes:
        with self._solved() as session:
            return session.nodes()

    @contextmanager
    def _solved(self) -> Iterator[LiveSession]:
        """Under the last combination, as the model is left."""
        last = [combination.cases for combination in self._layout.combinations.values()][-1:]
        with closing(self.open()) as session:
            session.set_load(last[0] if last else None)
            session.solve(self._stiffness, self._imposed)
            yield session
        self._give(self._stiffness)


def announced(live: LiveModel) -> LiveModel:
    """Raise the layout's warnings as Python warnings, at the line that called `attach`."""
    for warning in live.layout.warnings:
        warnings.warn(warning, stacklevel=3)
    return live
