"""The report's page, read as data: no browser is needed."""

import json
import re
import tomllib
from dataclasses import replace
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from frames import Check, Model, UniformLoad, read_model, read_result, redistribute
from frames.model.source import Source
from frames.modelfile import model_from_document
from frames.report import write_report
from frames.report.html.colour_scales import Scale, signed_scale
from frames.report.html.inputs import Inputs
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.slab_contours import Contours
from frames.results.state import arrays
from stiffness import ElasticSection
from tests.builders import beam_section, line
from tests.frames.report.test_report import rows

EVERYTHING = Path(__file__).parents[1] / "modelfile" / "everything.toml"
ELASTIC = ElasticSection(50e6, 20e6, name="steel")
SLAB = """
format = 1
loads = [{ case = "live", pressure = 12 }]
concrete.c.grade = "C30/37"
analysis = { solver = "scipy", torsion = "uncracked" }
checks.sag = { deflection = "total", limit = 5000 }
[floor]
bays_x = [6]
bays_y = [4]
mesh = 1
openings = [{ x = [4, 5], y = [1, 2] }]
walls = [{ from = "A1", to = "A2" }, { from = "B1", to = "B2" }]
slab = { thickness = 220, concrete = "c", bars = [
  { along = "x", face = "bottom", diameter = 16, spacing = 100, offset = 30 },
  { along = "y", face = "bottom", diameter = 12, spacing = 200, offset = 45 },
] }
"""


def written(folder, model):
    write_report(redistribute(model, solver="scipy", torsion="uncracked"), folder, model)
    return (folder / "report.html").read_text(encoding="utf-8")


def part(page, name):
    return re.search(rf'<(section|template|script)[^>]* id="{name}"[^>]*>(.*?)</\1>', page, re.DOTALL)[2]


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).replace("\u202f", "").split())


def drawings(html):
    return [ElementTree.fromstring(one) for one in re.findall("<svg.*?</svg>", html, re.DOTALL)]


def texts(drawing):
    return [one.text for one in drawing.iter("text")]


def leaves(value):
    if isinstance(value, dict):
        for name, one in value.items():
            yield name
            yield from leaves(one)
    elif isinstance(value, list):
        for one in value:
            yield from leaves(one)
    else:
        yield str(value).lower() if isinstance(value, bool) else str(value)


@pytest.fixture(scope="module")
def slab(tmp_path_factory):
    folder, model = tmp_path_factory.mktemp("slab"), model_from_document(tomllib.loads(SLAB), "slab.toml")
    return folder, model, written(folder, model)


def test_page_one_has_the_verdict_and_the_balance(slab):
    """12 kN/m2 on 6 x 4 m, less an opening of 1 m2."""
    first = words(part(slab[2], "summary"))
    assert "slab.toml" in first
    assert "1 of 1 checks did not pass" in first
    assert "sag FAILED" in first
    assert "total short-term 276.00 276.00" in first


def test_a_wall_has_one_reaction_that_statics_gives(slab):
    left = 12 * (24 * 3 - 1 * 1.5) / 6
    assert f"wall A1-A2 {left:.0f} wall B1-B2 {276 - left:.0f} Sum 276" in words(part(slab[2], "tables"))


def test_a_span_is_measured_as_its_check_is(slab):
    spans, checks = rows(slab[0] / "spans.csv"), rows(slab[0] / "checks.csv")
    span, *edges = spans
    assert span["span"] == "panel A1-B2"
    assert {edge["kind"] for edge in edges} == {"edge"}
    for shown, check in zip(spans, checks, strict=True):
        assert shown["span"] == check["span"]
        assert float(shown["relative_deflection [mm]"]) == pytest.approx(float(check["value"]))
    # A one-way slab: w L^2/8, a little more beside the opening.
    assert 54 < float(span["sagging_mx [kN m/m]"]) < 1.5 * 54


def test_every_choice_on_screen_has_a_drawing_with_grid_labels(slab):
    page = slab[2]
    quantities = re.findall(r'value="(\w+)"', re.search('name="quantity">(.*?)</select>', page)[1])
    assert {"uz", "fz", "mx", "my", "mxy", "bottom", "EI", "GJ"} <= set(quantities)
    for quantity in quantities:
        (plan,) = drawings(part(page, f"plan-1-{quantity}"))
        assert {"A", "B", "1", "2"} <= set(texts(plan))
    assert not re.search(r"\b(nan|inf|None)\b", "".join(re.findall("<svg.*?</svg>", page)))


def test_a_one_way_slabs_cracks_are_drawn_across_its_span(slab):
    (plan,) = drawings(part(slab[2], "plan-1-bottom"))
    data = "".join(one.get("d") for one in plan.iter("path") if one.get("class") == "member")
    runs = np.array(re.findall(r"l(-?[\d.]+) ?(-?[\d.]+)", data), dtype=float)
    assert len(runs) > 20
    assert np.median(np.abs(runs[:, 0] / runs[:, 1])) < 0.2


def test_contours_of_a_plane_cut_the_slab_where_they_should(slab):
    folder, model, _ = slab
    result = read_result(folder / "result.json")
    drawing = Drawing(result, model, arrays(result.combinations["total"]))
    x = (drawing.points[:, 0] - drawing.left) / drawing.scale
    bands = Contours(drawing, drawing.samples).bands(x, Scale(np.array([0, 1.5, 4, 6]), "abc"))
    for data, edge in zip(re.findall(' d="M(.*?)z"', bands), (0, 1.5, 4), strict=True):
        corners = np.array(re.findall(r"-?[\d.]+", data), dtype=float).reshape(-1, 2).cumsum(axis=0)
        assert shapely.Polygon(corners).area / drawing.scale**2 == pytest.approx(4 * (6 - edge), rel=0.01)


def test_a_continuous_beam_has_one_diagram_and_a_readout_of_its_closed_form(tmp_path):
    """Two spans of 6 m under 20 kN/m: 90 kN m over the prop, and reactions of 3/8 and 10/8 of w L."""
    page = written(tmp_path, line([6, 6], ELASTIC, [UniformLoad("AB", 20e3), UniformLoad("BC", 20e3)]))
    moment, shear, *_ = drawings(part(page, "diagrams"))
    assert {"−90.0", "50.6", "A", "B", "C"} <= set(texts(moment))
    assert {"45.0", "−45.0", "−75.0"} <= set(texts(shear))
    data = json.loads(part(page, "readout"))
    ((power, values),) = data["loadings"]["1"]["rows"][data["rows"].index(["Moment", "kN m"])]
    x = np.array(data["along"][1]) * 10.0 ** data["along"][0]
    first = np.array(data["member"]) == 0
    assert np.array(values)[first] * 10.0**power == pytest.approx((45 * x - 10 * x**2)[first], abs=0.05)
    ((power, forces),) = data["loadings"]["1"]["reactions"]
    assert np.array(forces) * 10.0**power == pytest.approx([45, 150, 45])


def test_every_key_and_value_of_a_file_is_repeated():
    data = tomllib.loads(EVERYTHING.read_text(encoding="utf-8"))
    entries = Inputs(read_model(EVERYTHING)).entries()
    shown = words(" ".join(f"{one.title.lower()} {one.pairs} {one.table}" for one in entries))
    del data["format"], data["title"]
    assert [leaf for leaf in leaves(data) if leaf not in shown] == []
    assert "12.5 kN/m" in shown
    assert "width 300 mm" in shown


def test_a_key_that_the_report_has_never_met_is_shown():
    model = Model()
    model = replace(model, source=Source.of(model, "f", {"piles": {"P1": {"cap": {"depth": "9 m"}}}}))
    (entry,) = Inputs(model).entries()
    assert (entry.title, words(" ".join(entry.table.rows[0]))) == ("Piles", "P1 cap depth 9 m")


def test_a_model_changed_after_reading_says_so(tmp_path):
    model = read_model(Path(__file__).parents[3] / "examples" / "beam.toml")
    (member,) = model.members
    loads = tuple(UniformLoad(member, 1234.0, case=load.case) for load in model.loads)
    page = words(part(written(tmp_path, replace(model, loads=loads)), "input"))
    assert "Python changed its loads" in page
    assert "1234" in page


def test_a_python_model_shows_its_sections_and_checks(tmp_path):
    model = line([6], beam_section(), [UniformLoad("AB", 7e3)])
    page = written(tmp_path, replace(model, checks={"sag": Check(deflection="total", limit=333)}))
    shown = words(part(page, "input"))
    assert all(text in shown for text in ("uniform 7000", "limit 333", "diameter 0.02", "kind rectangle"))


def test_a_scale_covers_its_values_in_round_steps():
    random = np.random.default_rng(15)
    for _ in range(200):
        values = random.normal(random.normal(), 1, 20) * 10.0 ** random.integers(-3, 6)
        scale, slack = signed_scale(values), 0.02 * np.abs(values).max()
        assert scale.edges[0] - slack <= values.min() < values.max() <= scale.edges[-1] + slack
        assert 0 in scale.edges
        assert len(scale.edges) - 1 == len(set(scale.colours)) <= 11
