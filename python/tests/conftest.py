from pathlib import Path

import pytest


@pytest.fixture
def cell_cycle():
    return Path(__file__).parents[2] / "examples" / "cell-cycle.bnet"
