"""`crackgrid section`: the stiffness, cracks and strength of one section under given forces."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from frames.cli.progress import clear_progress
from frames.cli.providers import chosen
from frames.cli.section_tables import Report, print_section
from frames.cli.terminal import print_json, warn
from frames.model.model import Model
from frames.modelfile import read_model
from frames.results.display_units import display_unit
from stiffness.inputs.errors import InputError, unknown, within
from stiffness.inputs.message_units import worded_in
from stiffness.inputs.notices import as_notice
from stiffness.inputs.units import Units
from stiffness.inputs.validation import require_finite
from stiffness.providers import hooks
from stiffness.providers.registry import bending_provider, described, offered, torsion_provider
from stiffness.providers.torsion import TorsionLaw
from stiffness.response.section_response import section_laws, section_response
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import ElasticSection, Section


@dataclass(frozen=True)
class SectionRequest:
    """The flags of `crackgrid section`, in the model file's units."""

    moment: float | None
    torque: float
    axial: float
    crack_height: float | None
    crack_spacing: float | None
    face: str | None
    bending: str | None
    torsion: str | None
    shear: float = 0.0
    creep: float = 0.0
    shrinkage: float = 0.0
    multiplier: float = 0.0


def show_section(
    path: Path, name: str, request: SectionRequest, compare: bool, as_json: bool, out: Path | None
) -> None:
    """Print the report on one section of a model file, and draw it into `out` if that is given."""
    model = read_model(path)
    if name not in model.sections:
        raise unknown("section", name, model.sections, "sections")
    section = model.sections[name]
    place = f"sections.{name}"
    report: Report = {"format": 1, "section": name}
    if not isinstance(section, Section):
        if out is not None:
            raise InputError("an elastic section has nothing to draw", place)
        _print(report | _elastic_report(section), model.units, as_json)
        return
    if out is not None:
        from frames.report.output_folder import SECTION_OUTPUT

        SECTION_OUTPUT.check(out)
    with worded_in(model.units):
        with within(place):
            figures, draw = _report(model, section, request)
        report |= figures
        if compare:
            report["methods"] = dict(_compared_methods(model, section, request))
    try:
        if out is not None:
            with worded_in(model.units), within(place):
                draw(out)
    finally:
        _print(report, model.units, as_json)


def _elastic_report(section: ElasticSection) -> Report:
    return {
        "EI_uncracked": section.EI,
        "GJ_uncracked": section.GJ,
        "EI": section.EI,
        "GJ": section.GJ,
        "cracking_moment": None,
        "crack_height": 0.0,
        "crack_spacing": 0.0,
        "warnings": [],
        "notices": [],
    }


def _print(report: Report, units: Units, as_json: bool) -> None:
    clear_progress()
    if as_json:
        print_json(report)
    else:
        print_section(report, units)
    warn(map(as_notice, report["warnings"]))


def _forces(request: SectionRequest, units: Units) -> tuple[float, float, float]:
    """The moment and the torque in N m, and the axial force in N."""
    for flag in ("moment", "torque", "axial", "shear"):
        require_finite(getattr(request, flag) or 0.0, f"--{flag}")
    moment, force = display_unit("moment", units).size, display_unit("force", units).size
    return (request.moment or 0.0) * moment, request.torque * moment, request.axial * force


def _surveyed_crack(request: SectionRequest, units: Units) -> Crack | None:
    if request.crack_height is None and request.crack_spacing is None and request.face is None:
        return None
    if request.crack_height is None or request.crack_spacing is None:
        raise InputError("a surveyed crack needs both --crack-height and --crack-spacing")
    size = units.si(section=1)
    face: Any = (request.face or "bottom").lower()
    with within("crack"):
        return Crack(face, request.crack_height * size, request.crack_spacing * size)


def _report(model: Model, section: Section, request: SectionRequest) -> tuple[Report, Callable[[Path], None]]:
    """The figures, and a function that draws them into a folder."""
    bending_choice = chosen(request.bending, model.analysis.bending)
    bending = bending_provider(bending_choice)
    torsion = torsion_provider(chosen(request.torsion, model.analysis.torsion))
    moment, torque, axial = _forces(request, model.units)
    surveyed = _surveyed_crack(request, model.units)
    shear = request.shear * model.units.si(force=1)
    age = {"creep": request.creep, "shrinkage": request.shrinkage, "multiplier": request.multiplier}
    options: dict[str, Any] = age | {"interaction": model.analysis.interaction}
    response = section_response(
        section,
        moment,
        torque,
        axial,
        crack=surveyed,
        bending=bending_choice,
        torsion=torsion,
        crack_formation=model.analysis.crack_formation,
        shear=shear,
        **options,
    )
    values = {
        field.name: float(getattr(response, field.name))
        for field in fields(response)
        if field.name != "warnings"
    }
    laws = section_laws(section, bending, torsion, model.analysis.crack_formation, surveyed, **options)
    # The higher of the surveyed crack and the load's own is the one that is described.
    crack = surveyed
    if values["crack_height"] > (surveyed.height if surveyed else 0):
        face: Face = "bottom" if moment >= 0 else "top"
        crack = Crack(face, max(values["crack_height"], 1e-3), values["crack_spacing"])

    def draw(out: Path) -> None:
        from frames.report.plots.section_plots import write_section_drawings

        write_section_drawings(out, laws, bending, (moment, torque, axial), crack, model.units)

    report = {
        "bending": described(bending),
        "torsion": described(torsion),
        "moment": moment,
        "torque": torque,
        "axial": axial,
        "shear": shear,
        **age,
        **values,
        "cracking_torque": _finite(laws.torsion.cracking_torque),
        "at_crack": _at_crack(laws.torsion, crack, torque) if crack else None,
        "warnings": list(response.warnings),
        "notices": [asdict(as_notice(warning)) for warning in response.warnings],
    }
    return report, draw


def _at_crack(law: TorsionLaw, crack: Crack, torque: float) -> Report | None:
    """Stiffness, strength and dowel forces at one crack; None if the law does not model cracks."""
    found = law.at_crack(crack, torque)
    if found is None:
        return None
    return {
        "GJ": found.GJ,
        "GJ_cut": found.GJ_cut,
        "torsion_limit": _finite(found.torsion_limit),
        "shear_limit": _finite(found.shear_limit),
        "dowels": [
            asdict(bar) | {"force_y": y, "force_z": z}
            for bar, (y, z) in zip(found.bars, found.dowel_forces.tolist(), strict=True)
        ],
    }


def _finite(value: float) -> float | None:
    """The value, or None in place of an infinite one, which JSON cannot hold."""
    return value if math.isfinite(value) else None


def _compared_methods(
    model: Model, section: Section, request: SectionRequest
) -> Iterator[tuple[str, Report]]:
    """The main figures under each installed torsion provider, or why it refuses the section."""
    for name in offered(hooks, "crackgrid_torsion"):
        try:
            report, _ = _report(model, section, replace(request, torsion=name))
        except InputError as error:
            yield name, {"GJ": None, "torsion_use": None, "dowel_share": None, "warnings": [error.cause]}
        else:
            yield name, {key: report[key] for key in ("GJ", "torsion_use", "dowel_share", "warnings")}
