import pickle
from fractions import Fraction

import numpy as np
import pytest

from stiffness.inputs.errors import InputError, Problems, is_finite, key_path, unknown, within
from stiffness.inputs.validation import require_plausible


def test_places_nest_over_several_errors():
    problems = Problems()
    problems.add(InputError("too thin", "diameter"), "[1]")
    with problems.at("[2]"):
        raise InputError("outside")
    with pytest.raises(InputError) as raised, within("sections.edge"), within("bars"):
        problems.raise_any()
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == "sections.edge.bars[1].diameter: too thin\nsections.edge.bars[2]: outside"
    assert (error.place, error.cause) == ("sections.edge.bars[1].diameter", "too thin")


def test_key_paths_quote_what_would_mislead():
    assert key_path("members", "Б-1", "segments", 0) == "members.Б-1.segments[0]"
    assert key_path("nodes", "1.2", "a b", "\n") == 'nodes."1.2"."a b"."\\n"'


def test_what_counts_as_a_finite_number():
    assert all(map(is_finite, (1, 1.5, np.float32(2), np.int64(3), Fraction(1, 3))))
    assert not any(map(is_finite, (True, "1", None, 1j, np.nan, -np.inf, 10**400, np.ones(2))))


@pytest.mark.parametrize(
    ("value", "slip"),
    [(30e6, "kPa where Pa"), (30e3, "MPa where Pa"), (30, "GPa where Pa")],
)
def test_the_likely_slip_of_a_modulus_in_python(value, slip):
    with pytest.raises(InputError, match=f"E: .* it looks like {slip} are expected"):
        require_plausible(value, 3e3, 1e5, "MPa", "E")


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("EDGE", "did you mean 'edge'?"),
        ("еdge", "letters that are not Latin"),
        ("zzz", "choose from edge, rib"),
    ],
)
def test_an_unknown_name_gets_the_nearest(name, cure):
    assert unknown("section", name, ["edge", "rib"]).cause.endswith(cure)
