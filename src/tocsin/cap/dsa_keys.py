"""DSA, with which the US tsunami warning centres sign. Kept apart, as `cryptography` will drop it."""

import warnings

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from cryptography.hazmat.primitives.asymmetric.dsa import (
        DSAParameterNumbers,
        DSAPublicKey,
        DSAPublicNumbers,
    )

__all__ = ["DSAPublicKey", "from_numbers"]


def from_numbers(p: int, q: int, g: int, y: int) -> DSAPublicKey:
    return DSAPublicNumbers(y, DSAParameterNumbers(p, q, g)).public_key()
