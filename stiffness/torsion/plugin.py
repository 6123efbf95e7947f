"""The built-in torsion providers."""

from collections.abc import Callable, Mapping

from stiffness.providers.hooks import hookimpl
from stiffness.providers.torsion import TorsionProvider
from stiffness.torsion.baselines import FactorTorsion, UncrackedTorsion
from stiffness.torsion.meshed_provider import LatticeTorsion, SolidTorsion
from stiffness.torsion.stepped import SteppedTorsion
from stiffness.torsion.two_tee import TwoTeeTorsion


@hookimpl
def crackgrid_torsion() -> Mapping[str, Callable[..., TorsionProvider]]:
    return {
        "solid": SolidTorsion,
        "stepped": SteppedTorsion,
        "two-tee": TwoTeeTorsion,
        "lattice": LatticeTorsion,
        "factor": FactorTorsion,
        "uncracked": UncrackedTorsion,
    }
