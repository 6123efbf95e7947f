"""Gilbert, Mickleborough and Ranzi, Design of Prestressed Concrete, as other projects' tests quote it."""

import numpy as np
import pytest

from frames import NodeLoad, redistribute
from stiffness import Bar, Concrete, ElasticSection, Section, Shape
from tests.frames.analysis.prestress.layers import at, beam, tendon


def test_example_5_7_a_cracked_section():
    shape = Shape.rectangle(0.2, 0.75)
    layers = ((0.05, 500e-6), (0.70, 1000e-6))
    bars = [Bar(y, shape.top - d, np.sqrt(2 * area / np.pi)) for d, area in layers for y in (-0.05, 0.05)]
    section = Section(shape, Concrete(E=30e9, fct=1e6), tuple(bars))

    # The book gives the stress at zero concrete strain. Under prestress alone the concrete has shortened.
    depths, areas = np.array([(0.375, 0.15), *((d, (200 / 30 - 1) * area) for d, area in layers)]).T
    centroid = areas @ depths / areas.sum()
    inertia = 0.2 * 0.75**3 / 12 + areas @ (depths - centroid) ** 2
    shortening = 200 / 30 * 750e-6 * (1 / areas.sum() + (0.575 - centroid) ** 2 / inertia)
    strand = tendon([((0, 8), (0.2, 0.2))], 1200e6 * 750e-6 / (1 + shortening), 750e-6, E=200e9)

    loads = [NodeLoad("A", my=400e3), NodeLoad("B", my=-400e3)]
    state = redistribute(beam([8], section, loads, strand)).combinations["total"]
    found = [
        at(state, "AB", column, 4) for column in ("moment", "stress_top", "steel_stress", "tendon_stress")
    ]
    assert found == pytest.approx([400e3, -18.0e6, 45.6e6, 1216e6], rel=0.01)


@pytest.mark.parametrize("solver", ["scipy", "opensees"])
@pytest.mark.parametrize(
    "section", [Section(Shape.rectangle(0.4, 0.9), Concrete(E=32e9, fct=20e6)), ElasticSection(7.8e8, 1e8)]
)
def test_example_11_1_secondary_moments(section, solver):
    pieces = [
        ((0, 20), (-0.1, 0.35, -0.35)),
        ((20, 29), (-0.35, 0.35)),
        ((29, 38), (0.35, -0.35)),
        ((38, 46), (-0.35, -0.05)),
    ]
    model = beam([20, 18, 8], section, [], tendon(pieces, 1800e3, 1500e-6, ("AB", "BC", "CD")), solver=solver)
    del model.supports["D"]
    state = redistribute(model).combinations["total"]
    found = [at(state, "AB", column, 20) for column in ("moment", "secondary_moment", "total_moment")]
    assert found == pytest.approx([166e3, 166e3, 166e3 + 1800e3 * 0.35], rel=0.01)
