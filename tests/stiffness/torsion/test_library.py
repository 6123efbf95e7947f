import numpy as np
import pytest

from stiffness.torsion.approximation_library import Library


def smooth(height, spacing):
    return np.log1p(height**2 / (1 - height) / spacing) * np.array([0.5, 1])


def kinked(height, spacing):
    return smooth(height, spacing) + 3 * max(height - 0.4, 0)


def steep(height, spacing):
    return smooth(height, spacing) + 1 + np.tanh((height - 0.5) / 0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("curve", "kinks"), [(smooth, []), (kinked, [0.4]), (kinked, []), (steep, [])])
def test_it_is_within_one_percent_between_its_nodes(curve, kinks):
    rng = np.random.default_rng(0)
    height, spacing, column = rng.uniform(0, 0.97, 2000), np.geomspace(0.01, 30, 2000), rng.random(2000)
    found = Library(curve, 1.0, kinks, [(0.8, 0.2)]).look_up(curve, height, spacing, column)
    exact = [np.interp(c, [0, 1], curve(h, L)) for h, L, c in zip(height, spacing, column, strict=True)]
    assert found == pytest.approx(exact, abs=0.01)


def test_it_is_continuous_from_piece_to_piece():
    height, spacing = np.linspace(0.3, 0.9, 100_000), np.geomspace(0.05, 1, 100_000)
    found = Library(steep, 1.0, [], [(0.8, 0.2)]).look_up(steep, height, spacing, np.ones(100_000))
    assert np.abs(np.diff(found)).max() < 1e-3


def test_only_the_pieces_in_use_are_solved():
    asked = set()

    def counted(height, spacing):
        asked.add((round(height, 9), round(spacing, 9)))
        return smooth(height, spacing)

    library = Library(counted, 1.0, [], [(0.8, 0.2), (0.3, 0.5)])
    found = library.look_up(counted, np.array([0.8, 0.3]), np.array([0.2, 0.5]), np.ones(2))
    assert found == pytest.approx([smooth(0.8, 0.2)[1], smooth(0.3, 0.5)[1]], rel=1e-12)
    assert asked == {(0.8, 0.2), (0.3, 0.5)}
    library.look_up(counted, np.array([0.79, 0.81]), np.full(2, 0.2), np.ones(2))
    assert len(asked) == 6
