"""Bending and whole structures. The cases are those of the tests, which hold them to their limits."""

from collections.abc import Iterator

import numpy as np

from stiffness import section_response
from tests.frames.loop.test_loop import column, difference, loaded_grillage, solved
from tests.validation import test_bending_examples as bending
from tests.validation import test_integration as integration
from validation.markdown import table, text


def chapter() -> Iterator[str]:
    yield "## Bending"
    yield text("Both cases are as public projects quote them; the originals were not opened.")
    yield table(("Case", "Published", "Computed"), _published())
    yield text("""
        `tests/peers` compares state II and the `fibre` curve with concreteproperties, and the formulas of
        EN 1992 with structuralcodes.""")
    yield "## Whole structures"
    yield text("""
        Against the force method, with EN 1992's eq. 7.18 and `stepped` integrated on 4,001 points, at three
        loads and with beta 1 and 0.5:""")
    yield table(("Structure", "Compared", "Largest error"), _integrated())
    yield text("""
        On 10 seeded random grillages, from barely cracked to near yield. Differences are relative to the
        largest moment, torque or deflection.""")
    headings = ("beta", "Cracked against uncracked start", "One element a member against 64")
    yield table(headings, map(_random, (1.0, 0.5)))


def _published() -> Iterator[tuple[str, str, str]]:
    loads = (10, 20, 30, 40, 50)
    found = ", ".join(f"{1e3 * bending.almusallam_deflection(1e3 * load):.2f}" for load in loads)
    yield (
        "Almusallam 1997, measured deflection at 10 to 50 kN, `ec2`",
        "2.01, 5.30, 8.69, 12.20, 15.56",
        found,
    )
    section, moments = bending.mccormac_section(), np.array([1.0, 1.21, 1.7]) * 50 * bending.KIP_FT
    EI = section_response(
        section, moments, bending={"name": "aci318", "branson": True}, torsion="uncracked"
    ).EI
    found = ", ".join(f"{value:.0f}" for value in EI / section.concrete.E / bending.INCH**4)
    yield "McCormac, example 6.1, Branson's Ie in in4", "4714, 4432, 4199", found


def _integrated() -> Iterator[tuple[str, str, str]]:
    for name, compared, errors in (
        ("Simple span", "deflected shape", integration.simple_span_errors),
        ("Two spans", "support moment, deflection", integration.two_span_errors),
        ("Spandrel", "torque, deflection, twist", integration.spandrel_errors),
    ):
        worst = max(np.abs(errors(load, beta)).max() for load in (15e3, 25e3, 40e3) for beta in (1.0, 0.5))
        yield name, compared, f"{worst:.2%}"


def _random(beta: float) -> tuple[str, ...]:
    starts, meshes = [], []
    for seed, level in enumerate(np.linspace(0, 1, 10)):
        model = loaded_grillage(seed, level, bending={"name": "ec2", "beta": beta})
        result, fine = solved(model), solved(model, divisions=64)
        starts.append(difference(result, solved(model, start="cracked")))
        for key in ("moment", "torque", "uz"):
            meshes.append(abs(np.abs(column(result, key)).max() / np.abs(column(fine, key)).max() - 1))
    return f"{beta:g}", f"{max(starts):.0e}", f"{max(meshes):.2%}"
