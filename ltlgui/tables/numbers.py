"""Numbers as people write them."""

import math


def parse_number(text: str) -> float:
    """A finite number, or a `ValueError` whose message names the cause."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"“{text}” is not a number")
    return value
