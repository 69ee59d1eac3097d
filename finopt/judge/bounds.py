"""What can be known of a design for less than a whole assessment. A design that fails here fails there too."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from finopt.model.bought import surface_of
from finopt.model.declare import FREE, Check, Design, Held
from finopt.model.evaluator import Rating
from finopt.study.study import Constraint, Study

ENLARGED_BY_A_FAN = "volume"


class Sizes(NamedTuple):
    """The inputs, and the results that need no heat balance."""

    values: Mapping[str, Any]
    fits: list[Check]
    capacities: Held  # the derived counts, before rounding down
    goals: Sequence[tuple[Constraint, Check]] = ()

    def bounds(self, name: str, from_below: bool) -> bool:
        """Whether the true value is at least, or else at most, the one here."""
        return name in self.values and (from_below or name != ENLARGED_BY_A_FAN)


def sizes_of(design: Design, held: Held = FREE) -> Sizes:
    surface = surface_of(design, held)
    fits = [check for check in surface.checks() if check.role == "fit"]
    return Sizes(ChainMap(surface.results(), design), fits, surface.capacities)  # type: ignore[arg-type]


def needs_no_rating(name: str, rating: Rating) -> bool:
    """Whether a value is an input, or follows from sizes alone."""
    return name != ENLARGED_BY_A_FAN and (name in rating.design or name in rating.surface.results())


def by_size(study: Study, point: Mapping[str, Any]) -> Sizes:
    """With the constraints that sizes alone can rule on."""
    sizes = sizes_of(study.design(point))
    decided = (each for each in study.constraints_in("") if sizes.bounds(each.name, from_below=not each.at_least))
    return sizes._replace(goals=[(each, each.check(sizes.values[each.name], "")) for each in decided])


def as_written(study: Study) -> Study:
    """Without its cases and its margins, which can only add to what a design misses by."""
    return replace(study, cases=(), margins=())
