"""A check that names several combinations: the worst governs, and is named."""

from dataclasses import replace

import pytest

from frames import AnalysisError, Check, Combination, UniformLoad, redistribute
from frames.modelfile import model_from_document
from stiffness import ElasticSection, InputError
from tests.builders import beam_section, line

EI, W = 5e7, 1e4
SIMPLE_SAG = 5 * W * 6**4 / (384 * EI)


def two_spans():
    loads = [UniformLoad("AB", W, case="left"), UniformLoad("BC", W, case="right")]
    combinations = {
        "both": Combination({"left": 0.5, "right": 0.5}),
        "left": Combination({"left": 1}),
        "right": Combination({"right": 1.2}),
    }
    return replace(line([6, 6], ElasticSection(EI, 1e7), loads), combinations=combinations)


@pytest.mark.parametrize("names", [["left", "right", "both"], ["both", "right", "left"]])
def test_the_worst_governs_in_the_check_and_in_each_span(names):
    """With one of two equal spans loaded, that span sags by 0.00915 w L^4/EI."""
    check = redistribute(two_spans(), checks={"sag": Check(deflection=names, limit=250)}).checks["sag"]
    assert (check.combination, check.combinations, check.place) == ("right", tuple(names), "beam B-C")
    assert check.value == pytest.approx(1.2 * 0.00915 * W * 6**4 / EI, rel=5e-3)
    assert {name: span.combination for name, span in check.spans.items()} == {
        "beam A-B": "left",
        "beam B-C": "right",
    }


def test_each_of_a_list_is_counted_from_since():
    stages = {name: Combination({"default": factor}) for name, factor in (("a", 1), ("b", 1.2), ("c", 1.5))}
    model = replace(line([6], ElasticSection(EI, 1e7), [UniformLoad("AB", W)]), combinations=stages)
    check = redistribute(model, checks={"sag": Check(deflection=["b", "c"], since="a", limit=500)})
    assert check.checks["sag"].value == pytest.approx(0.5 * SIMPLE_SAG)


def test_a_list_does_not_pass_if_one_of_it_has_no_result():
    stages = {"light": Combination({"default": 1}), "heavy": Combination({"default": 20})}
    model = replace(line([6], beam_section(), [UniformLoad("AB", W)], bending="fibre"), combinations=stages)
    with pytest.raises(AnalysisError) as caught:
        redistribute(model, checks={"sag": Check(deflection=["light", "heavy"], limit=250)})
    check = caught.value.result.checks["sag"]
    assert (check.passed, check.combination) == (False, "heavy")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"deflection": []}, "at least one"),
        ({"deflection": ["left", "left"]}, "more than once"),
        ({"deflection": ["left", 3]}, r"deflection\[1\]"),
        ({"deflection": ["left", "rigt"]}, "did you mean 'right'"),
        ({"deflection": ["left", "both"], "since": "both"}, "name an earlier one"),
    ],
)
def test_a_bad_list_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        redistribute(two_spans(), checks={"sag": Check(limit=250, **options)})


def test_a_file_takes_a_name_or_a_list():
    checks = {"one": {"deflection": "total", "limit": 250}, "list": {"crack_width": ["total"], "limit": 0.3}}
    read = model_from_document({"format": 1, "checks": checks}, "model").checks
    assert read["one"].deflection == "total"
    assert (read["list"].crack_width, read["list"].combination) == (("total",), "total")
