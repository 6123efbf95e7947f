"""The providers that mesh the block. Their solves are slow enough to keep on disk."""

from dataclasses import dataclass

from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import as_text, notice_of
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.torsion.block_cache import cached_flexibility
from stiffness.torsion.crack_flexibility import Flexibility
from stiffness.torsion.cracked_provider import CrackedTorsion


class _Meshed(CrackedTorsion):
    """A provider that meshes the block, and warns if the mesh cannot follow every corner and bar."""

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        from stiffness.torsion.block_mesh import BlockGeometry

        no_crack = Crack("bottom", height=0, spacing=1)
        if not BlockGeometry.of(section.shape, no_crack, section.bars).crowded:
            return []
        cause = (
            "the section has more corners or bars than the mesh follows one by one, so GJ may be too high; "
            "simplify the outline, or group the bars"
        )
        return [as_text(notice_of("crowded-mesh", cause))]


@dataclass(frozen=True, kw_only=True)
class SolidTorsion(_Meshed):
    """Three-dimensional elasticity, for any section (Orlova 2020, section 2.2.3)."""

    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        from stiffness.torsion.solid import VERSION, solid_flexibility

        return cached_flexibility("solid", VERSION, solid_flexibility, section, crack)


@dataclass(frozen=True, kw_only=True)
class LatticeTorsion(_Meshed):
    """Longitudinal rods tied by transverse links (Orlova 2020, section 2.2.2)."""

    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        from stiffness.torsion.lattice import VERSION, lattice_flexibility

        return cached_flexibility("lattice", VERSION, lattice_flexibility, section, crack)
