"""Peaks and display units, against closed forms."""

import pytest

from frames import UniformLoad, redistribute
from frames.analysis.traffic.envelope_merging import widened
from frames.report.tables.combination_summary import summary
from frames.results.display_units import display_unit
from frames.results.peaks import PEAKS, largest, member_peaks
from stiffness import ElasticSection, Units
from tests.builders import line

SPAN, LOAD = 8.0, 10e3
KIP, FOOT, INCH = 4448.2216152605, 0.3048, 0.0254


def two_spans(member, load):
    model = line([SPAN, SPAN], ElasticSection(EI=1e8, GJ=1e7), [UniformLoad(member, load)])
    (state,) = redistribute(model).combinations.values()
    return state


def test_peaks_of_two_spans_with_one_loaded():
    """The inner support's moment is wL²/16, so the shears beside it are 9wL/16 and wL/16."""
    state = two_spans("AB", LOAD)
    force = LOAD * SPAN
    assert member_peaks(state, PEAKS["shear"]) == pytest.approx([9 / 16 * force, force / 16])
    assert member_peaks(state, PEAKS["hogging_moment"]) == pytest.approx([force * SPAN / 16] * 2)
    sagging = member_peaks(state, PEAKS["sagging_moment"])
    assert sagging[1] == pytest.approx(0, abs=1e-6)
    assert largest(state, PEAKS["deflection"]).member == "AB"


def test_an_envelopes_peak_is_that_of_its_governing_position():
    envelope = None
    for position, (member, factor) in enumerate([("AB", 1), ("BC", -3), ("AB", 2)]):
        envelope = widened(envelope, two_spans(member, factor * LOAD), position)
    shear = largest(envelope, PEAKS["shear"])
    assert (shear.member, shear.position) == ("BC", 1)
    assert shear.magnitude == pytest.approx(3 * 9 / 16 * LOAD * SPAN)
    # Under the upward load the span hogs by 49/512 of 3wL², more than the support does under 2w.
    assert largest(envelope, PEAKS["hogging_moment"]).position == 1
    assert member_peaks(envelope, PEAKS["shear"]) / (9 / 16 * LOAD * SPAN) == pytest.approx([2, 3])


def test_a_summary_is_in_the_models_units():
    rows = {row.label: row for row in summary(two_spans("AB", LOAD), Units(length="ft", force="kip"))}
    hogging = rows["Largest hogging moment"]
    assert hogging.unit == "kip ft"
    assert hogging.cracked == pytest.approx(LOAD * SPAN**2 / 16 / (KIP * FOOT))


@pytest.mark.parametrize(
    ("quantity", "label", "size"),
    [
        ("length", "ft", FOOT),
        ("section", "in", INCH),
        ("force", "kip", KIP),
        ("moment", "kip ft", KIP * FOOT),
        ("stiffness", "kip ft2", KIP * FOOT**2),
        ("stress", "ksi", KIP / INCH**2),
        ("force_per_length", "kip/ft", KIP / FOOT),
        ("moment_per_length", "kip ft/ft", KIP),
        ("angle", "rad", 1),
        ("ratio", "", 1),
    ],
)
def test_display_units(quantity, label, size):
    unit = display_unit(quantity, Units(length="ft", section="in", force="kip", stress="ksi"))
    assert unit.label == label
    assert unit.size == pytest.approx(size)
