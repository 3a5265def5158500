"""How quickly a first responder did their part: formula 1 of the HazInfo study."""

from datetime import timedelta


def score(
    taken: timedelta | None, *, hazard: timedelta, longest: timedelta, benchmark: timedelta = timedelta()
) -> float:
    """`hazard` runs from first sign to impact. `taken` is None for a task that was never finished."""
    if taken is None or taken > longest:
        return 0.0
    return max(1 - max(taken - benchmark, timedelta()) / hazard, 0.0)


def reaches(figure: float, pass_mark: float) -> bool:
    """As it is shown, so that a 0.90 on the page never fails a mark of 0.90."""
    return round(figure, 2) >= pass_mark
