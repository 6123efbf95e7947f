"""`redistribute_range`: how results vary with the tensile strength and the torsional stiffness."""

from dataclasses import replace
from itertools import product

from frames.analysis.redistribute import redistribute
from frames.model.members import Member
from frames.model.model import Model
from frames.results.envelope import Envelope
from frames.results.errors import AnalysisError
from frames.results.patterns import states_by_pattern
from frames.results.peaks import PEAKS, largest
from frames.results.ranges import Ranges, Variant
from frames.results.result import Result, with_notices
from frames.results.state import State
from frames.solvers.contract import Solver
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, at_place, notice_of
from stiffness.inputs.progress import LOGGER
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import Choice
from stiffness.providers.torsion import TorsionProvider
from stiffness.sections.section import AnySection, Section

_FRACTILES = {"5%": 0.7, "95%": 1.3}
"""The fractiles of the tensile strength, as shares of its mean (EN 1992-1-1, table 3.1)."""


def redistribute_range(
    model: Model,
    *,
    bending: Choice | BendingProvider | None = None,
    torsion: Choice | TorsionProvider | None = None,
    solver: str | Solver | None = None,
) -> Result:
    """The result of `redistribute`, with `ranges` from five more runs.

    The tensile strength is as given, and at its 5% and 95% fractiles. With each, GJ is computed, and
    then uncracked.

    Args:
        model: A `Model`; not a live one.
        bending: The bending provider, as for `redistribute`.
        torsion: The provider of the computed GJ.
        solver: The solver, as a name or an object.

    Raises:
        AnalysisError: As `redistribute`, for the model as it is given. A further run that fails is a notice.
    """
    if not isinstance(model, Model):
        raise InputError(f"a range needs a Model, whose sections it can change, not {type(model).__name__}")
    result = redistribute(model, bending=bending, torsion=torsion, solver=solver)
    variants = []
    runs = list(product(("computed", "uncracked"), ("given", *_FRACTILES)))
    for number, (GJ, fct) in enumerate(runs, 1):
        varied_result = result
        if number > 1:
            LOGGER.info("Range: run %d of %d", number, len(runs))
            varied = model if fct == "given" else _at_fractile(model, fct)
            varied_torsion = torsion if GJ == "computed" else "uncracked"
            try:
                varied_result = redistribute(varied, bending=bending, torsion=varied_torsion, solver=solver)
            except AnalysisError as error:
                if error.result is None:
                    raise
                varied_result = error.result
        variants.append(_variant(fct, GJ, varied_result, result))
    notices = [*result.notices, *(notice for variant in variants for notice in _notices(variant))]
    return with_notices(replace(result, ranges=Ranges(tuple(variants))), notices)


def _at_fractile(model: Model, fractile: str) -> Model:
    """The model with the tensile strength of every concrete at a `fractile`."""
    changed: dict[int, AnySection] = {}

    def varied_section(given: AnySection) -> AnySection:
        if not isinstance(given, Section):
            return given
        if id(given) not in changed:
            concrete = given.concrete
            # SP 63 takes the characteristic strength for deflections, which is the 5% fractile.
            mean = concrete.fct / _FRACTILES["5%"] if concrete.code == "sp63" else concrete.fct
            changed[id(given)] = replace(given, concrete=replace(concrete, fct=_FRACTILES[fractile] * mean))
        return changed[id(given)]

    def varied_member(given: Member) -> Member:
        segments = []
        for segment in given.segments:
            section = varied_section(segment.section)
            end_section = segment.end_section and varied_section(segment.end_section)
            segments.append(replace(segment, section=section, end_section=end_section))
        return replace(given, section=varied_section(given.section), segments=tuple(segments))

    return replace(model, members={name: varied_member(given) for name, given in model.members.items()})


def _variant(fct: str, GJ: str, result: Result, as_given: Result) -> Variant:
    """The peaks and checks of one run, and the serious warnings that the model `as_given` does not have."""
    sources: dict[str, list[State | Envelope]] = {
        name: [*states_by_pattern(state).values()] for name, state in result.combinations.items()
    }
    sources |= {name: [traffic.cracked] for name, traffic in result.traffic.items()}
    peaks = {
        name: {key: max(largest(state, kind).magnitude for state in states) for key, kind in PEAKS.items()}
        for name, states in sources.items()
    }
    known_codes = {notice.code for notice in as_given.notices}
    new_warnings: dict[str, str] = {}
    for notice in result.notices:
        if notice.severity == "serious" and notice.code not in known_codes:
            new_warnings.setdefault(notice.code, notice.text)
    return Variant(
        fct=fct,
        GJ=GJ,
        peaks=peaks,
        checks={name: check.utilisation for name, check in result.checks.items()},
        failures={name: failure.reason for name, failure in result.failures.items()},
        warnings=tuple(new_warnings.values()),
        verdicts={name: check.verdict for name, check in result.checks.items()},
    )


def _notices(variant: Variant) -> list[Notice]:
    notices = [notice_of("range-incomplete", f"{name}: {why}") for name, why in variant.failures.items()]
    notices += [notice_of("range-warning", text) for text in variant.warnings]
    return [at_place(notice, f"range, {variant.label}") for notice in notices]
