"""Random numbers for compiled searches."""

import numpy as np
from numpy.typing import NDArray

from .jit import inlined, variable

RandomState = NDArray[np.uint64]


def seeded(seed: int) -> RandomState:
    return np.array([seed], np.uint64)


@inlined
def random_bits(rng: RandomState) -> int:
    """63 of them, by SplitMix64. The state is the caller's, so searches cannot disturb one another."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (rng[0] ^ (rng[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return variable((mixed ^ (mixed >> np.uint64(31))) >> np.uint64(1))


@inlined
def uniform(rng: RandomState) -> float:
    """Uniform in [0, 1)."""
    return (random_bits(rng) >> 10) * 2.0**-53


@inlined
def below(rng: RandomState, bound: int) -> int:
    return int(uniform(rng) * bound)
