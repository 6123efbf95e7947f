"""An element whose own EI is far from its section's is warned of, and one that is near is not."""

import pytest

from stiffness import ElasticSection
from tests.adapters.scripts import BEAM, SI, attach, span

pytestmark = [pytest.mark.usefixtures("ops"), pytest.mark.filterwarnings("ignore:element 1")]


@pytest.mark.parametrize(("ratio", "warned"), [(0.5, True), (0.7, False), (1.4, False), (2, True)])
def test_an_inertia_that_was_halved_or_doubled_is_warned_of(ratio, warned):
    span()
    live = attach({1: ElasticSection(BEAM.EI_uncracked / ratio, BEAM.GJ_uncracked)}, units=SI)
    assert any(f"is {ratio} times its section's" in line for line in live.layout.warnings) == warned
