"""O. Orlova, Rigidity of reinforced concrete I-beam elements with normal cracks at torsion, Uman 2020."""

import numpy as np
import pytest

from stiffness.torsion.meshed_provider import SolidTorsion
from validation import orlova


def ratios(found):
    return np.array([one.ratio for one in found])


def test_table_2_1_by_two_tees():
    found = ratios(orlova.table_2_1())
    assert found[:-1] == pytest.approx(np.ones(6), abs=0.005)


def test_table_2_3_by_summed_rectangles():
    found = orlova.table_2_3()
    sound = [one for one in found if not one.case.endswith("174")]
    assert ratios(sound) == pytest.approx(np.ones(15), abs=0.005)


def test_the_three_odd_rows_of_table_2_3_were_printed_with_a_negative_middle_length():
    odd = [one for one in orlova.table_2_3() if one.case.endswith("174")]
    assert ratios(odd) == pytest.approx(np.full(3, 0.975), abs=0.004)


@pytest.mark.parametrize(("column", "tolerance"), [("solid", 0.025), ("two_tee", 0.005)])
def test_table_4_3(column, tolerance):
    assert ratios(orlova.table_4_3(column)) == pytest.approx(np.ones(20), abs=tolerance)


def test_the_flanges_strengths_of_table_4_4():
    wide, narrow, thick = orlova.flange_strengths()
    assert [wide.ratio, thick.ratio] == pytest.approx([1, 1], abs=0.012)
    # Printed as 217.7. Timoshenko's alpha for sides of 6.67 to 1 is 0.302.
    assert narrow.computed == pytest.approx(0.302 * 200 * 30**2 * 2.7e-3, rel=0.003)


@pytest.mark.slow
def test_solid_predicts_the_measured_failure_torques_of_table_4_4():
    """A guard on the agreement in docs/validation.md, not a target. The last beam failed early."""
    found = ratios(orlova.table_4_4(SolidTorsion()))[:-1]
    assert found.mean() == pytest.approx(1, abs=0.1)
    assert found == pytest.approx(np.ones(8), abs=0.25)
