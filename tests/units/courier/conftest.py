import gc
import sys
from pathlib import Path

import pytest

# `courier_service` is shared by these tests.
sys.path.insert(0, str(Path(__file__).parent))


@pytest.fixture(autouse=True, scope="module")
def _quick_collections():
    """A unit collects garbage to count what it holds; Mesa's imports would make each count slow."""
    gc.freeze()
    yield
    gc.unfreeze()
