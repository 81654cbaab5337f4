from hashlib import blake2b

import numpy as np
import pytest

from units.kernel.randomness import Streams


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1, 2**32, 2**53 - 1])
def test_a_stream_is_numpys_for_its_name_replication_and_seed(seed):
    name = np.frombuffer(blake2b(b"lab\0cutting", digest_size=16).digest(), "<u4").tolist()
    assert Streams(seed, 3, "lab").generator("cutting").random() == np.random.default_rng([*name, 3, seed]).random()
