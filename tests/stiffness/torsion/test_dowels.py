import numpy as np
import pytest

from stiffness.torsion.crack_flexibility import Flexibility
from stiffness.torsion.dowels import dowel_forces, thesis_dowels


def test_one_force_solves_its_quadratic():
    d, Eb, TQ, QQ, T = 0.02, 15e9, 5e-8, 2e-8, 2e4
    a, b = 2000 / (d**3 * Eb**2), 2 / (d * Eb) + QQ
    block = Flexibility(1e-7, np.array([TQ]), np.array([[QQ]]))
    unit = dowel_forces(block, thesis_dowels(np.array([d]), Eb), np.array([T]))
    assert T * unit[0, 0] == pytest.approx((np.sqrt(b**2 + 4 * a * TQ * T) - b) / (2 * a), rel=1e-10)


@pytest.mark.parametrize("seed", range(10))
def test_every_bar_slips_by_twice_its_own_movement(seed):
    rng = np.random.default_rng(seed)
    count = 2 * rng.integers(1, 40)
    root = rng.normal(size=(count + 1, rng.integers(1, count + 2))) * 1e-4
    whole = root @ root.T
    block = Flexibility(whole[0, 0], whole[0, 1:], whole[1:, 1:])
    d = np.repeat(rng.choice([0.008, 0.016, 0.032], count // 2), 2)
    torques = np.array([1e8, 1.0, -3e4, 1e3])
    for T, unit in zip(torques, dowel_forces(block, thesis_dowels(d, 15e9), torques), strict=True):
        q = T * unit / (d**2 * 15e9)
        slip = block.TQ * T - block.QQ @ (T * unit)
        assert slip == pytest.approx(2 * d * q * (1 + 1000 * abs(q)), abs=1e-8 * abs(T * block.TQ).max())
