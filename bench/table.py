"""Results, in the shape that docs/performance.md shows them."""

from typing import NamedTuple


class Row(NamedTuple):
    measure: str
    figures: str
    result: str
    must: str = ""
    aim: str = ""
    is_met: bool = True
    is_on_aim: bool = False

    @property
    def reached(self) -> str:
        return "" if not self.must else "**No**" if not self.is_met else "Aim" if self.is_on_aim else "Yes"


def at_least(measure: str, figures: str, value: float, must: float, aim: float | None = None, unit="") -> Row:
    limits = f"{must:g}{unit}", f"{aim:g}{unit}" if aim else ""
    return Row(measure, figures, _shown(value) + unit, *limits, value >= must, bool(aim and value >= aim))


def at_most(measure: str, figures: str, value: float, must: float, aim: float | None = None, unit="") -> Row:
    limits = f"at most {must:,g}{unit}", f"{aim:g}{unit}" if aim else ""
    return Row(measure, figures, _shown(value) + unit, *limits, value <= must, bool(aim and value <= aim))


def markdown(rows: list[Row]) -> str:
    lines = [
        ("Measure", "Measured", "Result", "Must reach", "Aim", "Reached"),
        *((*row[:5], row.reached) for row in rows),
    ]
    head, *body = (f"| {' | '.join(line)} |" for line in lines)
    return "\n".join([head, "|---" * 6 + "|", *body])


def _shown(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"
