"""The classes and the hook marker for writing a solver plugin, or an adapter for live models."""

from frames.solvers.contract import Grid, GridSession, Solver
from frames.solvers.live import Forces, LiveLayout, LiveModel, LiveNodes, LiveSession, LiveTraffic
from stiffness.providers.hooks import hookimpl

__all__ = [
    "Forces",
    "Grid",
    "GridSession",
    "LiveLayout",
    "LiveModel",
    "LiveNodes",
    "LiveSession",
    "LiveTraffic",
    "Solver",
    "hookimpl",
]
