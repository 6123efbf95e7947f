"""The chapter that sets the torsion methods against three-dimensional elasticity."""

import itertools
from collections.abc import Iterator

import numpy as np

from stiffness.inputs.errors import InputError
from stiffness.providers.torsion import CrackTorsion
from stiffness.sections.cracks import Crack, CrackField
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section
from stiffness.torsion.cracked_provider import CrackedTorsion
from stiffness.torsion.meshed_provider import LatticeTorsion, SolidTorsion
from stiffness.torsion.stepped import SteppedTorsion
from stiffness.torsion.two_tee import TwoTeeTorsion
from validation.markdown import span, table, text
from validation.orlova import solved
from validation.reference import dowel_example, solid_blocks
from validation.sections import BEAM, BOX, SQUARE, STRIP, TEE, THIN_I

METHODS: dict[str, CrackedTorsion] = {
    "`solid`": SolidTorsion(),
    "`lattice`": LatticeTorsion(),
    "`stepped`": SteppedTorsion(),
    "`stepped`, summed": SteppedTorsion(summed=True),
    "`two-tee`": TwoTeeTorsion(),
}

CASES: dict[str, tuple[Section, Face]] = {
    "beam 300 x 600": (BEAM, "bottom"),
    "square 400": (SQUARE, "bottom"),
    "tee 300 x 700, sagging": (TEE, "bottom"),
    "tee 300 x 700, hogging": (TEE, "top"),
    "I 30 x 220": (THIN_I, "bottom"),
    "box 800, walls 150": (BOX, "bottom"),
    "strip 1000 x 200": (STRIP, "bottom"),
}


def chapter() -> Iterator[str]:
    yield "## Torsion methods against elasticity"
    yield from _ranges()
    yield from _blocks()
    yield from _with_bars()
    yield from _dowels()
    yield from _library()


def _ranges() -> Iterator[str]:
    yield "### Where each can be trusted"
    yield table(
        ["Method", "Trust it for", "Do not trust it for"],
        [
            ["`solid`", "any section, cracked up to 97% of its depth", "interlock, which it leaves out"],
            ["`lattice`", "a second opinion on `solid`, for any section", "the last 10% of GJ"],
            [
                "`stepped`",
                "cut-bar GJ of deep solid and thin-walled open sections",
                "squares, strips and boxes; dowel forces and strength",
            ],
            [
                "`two-tee`",
                "cut-bar GJ of a thin-webbed I or tee cracked into its web",
                "thick webs; cracks over 1.5 depths apart; dowel forces and strength",
            ],
        ],
    )
    yield from _long_blocks()


def _long_blocks() -> Iterator[str]:
    cracks = [Crack("bottom", 0.11, depths * THIN_I.shape.height) for depths in (0.5, 1, 1.5, 2, 3)]
    ratios = (
        solved(TwoTeeTorsion(), THIN_I, c).GJ_cut / solved(SolidTorsion(), THIN_I, c).GJ_cut for c in cracks
    )
    yield text(f"""
        `two-tee` does not let its tees bend sideways, so it stiffens with the crack spacing until it reaches
        the uncracked value. On the thesis's beam, with cracks 110 high and 0.5, 1, 1.5, 2 and 3 depths apart,
        it gives {", ".join(f"{ratio:.2f}" for ratio in ratios)} times the cut-bar GJ of `solid`.""")


def _blocks() -> Iterator[str]:
    yield "### Bars cut"
    yield text("""
        The cracked torsion constant over that of `solid_block.csv`, which a separate 3D program computed to
        1%. A dash marks a case that the method refuses.""")
    rows = []
    for name, section, crack, J in solid_blocks():
        found = (_attempt(method, section, crack) for method in METHODS.values())
        rows.append([name, *(f"{one.GJ_cut / section.concrete.G / J:.3f}" if one else "-" for one in found)])
    yield table(["Section, crack height and spacing", *METHODS], rows)


def _with_bars() -> Iterator[str]:
    yield "### With bars"
    yield text("""
        Each method over `solid`, on the reinforced sections of `validation/sections.py` under a small
        torque, with cracks through 60% and 78% of the depth, 150 and 300 apart. `stepped` and `two-tee`
        turn the crack's faces rigidly. That gives the dowels too much of the torque, so their
        strength is too high.""")
    rows = []
    for name, (section, face) in CASES.items():
        sizes = itertools.product((0.6, 0.78), (0.15, 0.3))
        cracks = [Crack(face, share * section.shape.height, spacing) for share, spacing in sizes]
        exact = [solved(SolidTorsion(), section, crack) for crack in cracks]
        for label in ("`lattice`", "`stepped`", "`two-tee`"):
            found = [_attempt(METHODS[label], section, crack) for crack in cracks]
            pairs = [(one, truth) for one, truth in zip(found, exact, strict=True) if one]
            spans = [
                span(getattr(one, key) / getattr(truth, key) for one, truth in pairs)
                for key in ("GJ_cut", "GJ", "strength")
            ]
            if pairs:
                rows.append([name, label, *spans])
    yield table(["Section", "Method", "GJ, bars cut", "GJ with dowels", "Strength"], rows)


def _dowels() -> Iterator[str]:
    yield "### Dowel laws"
    yield text("""
        GJ/GJ0 by `solid` for a 300 x 600 beam with E = 33 GPa and three 20 mm bars 50 up, cracked 450 high
        every 200. The separate program gives 0.150 with the bars cut and 0.34 +- 0.01 with the default law
        under a small torque.""")
    section, crack = dowel_example()
    torques = (0, 5_000, 10_000, 30_000)
    options = {
        "default": SolidTorsion(),
        '`dowels = "friberg"`': SolidTorsion(dowels="friberg"),
        "`slip_rule = true`": SolidTorsion(slip_rule=True),
        '`dowels = "none"`': SolidTorsion(dowels="none"),
    }
    rows = (
        [name, *(f"{solved(one, section, crack, T).GJ / section.GJ_uncracked:.3f}" for T in torques)]
        for name, one in options.items()
    )
    yield table(["Options", *(f"T = {T}" for T in torques)], rows)


def _library() -> Iterator[str]:
    yield "### The approximation library"
    yield text("""
        The largest difference from a direct `solid` solve, at ten seeded random stations of each section:
        cracks through 5% to 97% of the depth, 200 to 280 apart, under up to the cracking torque.""")
    rows = []
    for name in ("beam 300 x 600", "tee 300 x 700, hogging", "box 800, walls 150"):
        section, face = CASES[name]
        law, rng = SolidTorsion().law(section), np.random.default_rng(1)
        height, spacing = rng.uniform(0.05, 0.97, 10) * section.shape.height, rng.uniform(0.2, 0.28, 10)
        torque, field = rng.random(10) * law.cracking_torque, CrackField(face, height, spacing, np.ones(10))
        stations = zip(height, spacing, torque, strict=True)
        direct = [solved(SolidTorsion(), section, Crack(face, h, L), T) for h, L, T in stations]
        check = law.check(torque, field)
        assert check is not None
        GJ = law.GJ(torque, field) / [one.GJ for one in direct]
        strength = torque / check.use / [one.strength for one in direct]
        rows.append([name, *(f"{np.abs(ratio - 1).max():.2%}" for ratio in (GJ, strength))])
    yield table(["Section", "GJ", "Strength"], rows)


def _attempt(method: CrackedTorsion, section: Section, crack: Crack) -> CrackTorsion | None:
    try:
        return solved(method, section, crack)
    except InputError:
        return None
