"""A batch against all that a study asks: in each operating case, and with the margins that its confidence needs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from finopt.caching import cached_property
from finopt.judge.scatter import perturbed
from finopt.model.declare import FREE, Check, Held, all_hold, one
from finopt.model.evaluator import Rating, rate
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.study.study import Constraint, Study


def excess(check: Check) -> float:
    """For a batch of one: zero on a limit, negative inside."""
    return max(one(each) for each in check.excesses().values())


def perturbed_values(
    study: Study, case: Study, rating: Rating, draws: Mapping[str, Any], names: list[str]
) -> Mapping[str, Array]:
    """The named values with the inputs off by `draws`. Sizes need no heat balance."""
    design, held, factors = perturbed(study, case, rating, draws)
    sizes = {**design, **Surface(design, held).results()}
    if all(name in sizes and name != "volume" for name in names):  # a fan may add to the volume
        return sizes
    return rate(design, held, factors).values


class Assessment:
    """`cases` and `ratings` are by the name of the case, which is empty for the study as written."""

    def __init__(self, study: Study, point: Mapping[str, Any], held: Held = FREE) -> None:
        self.study, self.rating = study, study.rating(point, held)
        self.cases = {"": study, **dict(study.cases)}
        self.ratings = {"": self.rating}
        self.ratings |= {name: case.rating(study.case_point(case, point), held) for name, case in study.cases}

    def applies(self, constraint: Constraint, case: str) -> bool:
        """A size is checked once. A constraint on what a design or a case does not have always holds."""
        rating = self.ratings[case]
        has = rating.values if case == constraint.case else rating.results
        return constraint.name in has and constraint in self.study.constraints_in(case)

    @property
    def constraints(self) -> list[Constraint]:
        """Those that apply to these designs, in any case."""
        return [each for each in self.study.constraints if any(self.applies(each, case) for case in self.ratings)]

    @cached_property
    @np.errstate(all="ignore")
    def _with_margins(self) -> dict[tuple[str, str, bool], Array]:
        found = {}
        for case, draws, stretches in self.study.margins:
            nominal = self.ratings[case].values
            if names := [name for name, _ in stretches if name in nominal]:
                off = perturbed_values(self.study, self.cases[case], self.ratings[case], dict(draws), names)
                for (name, at_least), stretch in stretches.items():
                    if name in nominal:
                        found[case, name, at_least] = nominal[name] + stretch * (off[name] - nominal[name])
        return found

    def goal(self, constraint: Constraint, case: str = "") -> Check:
        value = self._with_margins.get((case, constraint.name, constraint.at_least))
        if value is None:
            applies = self.applies(constraint, case)
            value = self.ratings[case].values[constraint.name] if applies else np.array(constraint.limit)
        check = constraint.check(value, self.study.kind(constraint.name))
        return replace(check, case=case) if case else check

    def deciding(self, constraint: Constraint) -> Check:
        """For a batch of one: in the case that comes nearest to the limit, or goes farthest past it."""
        cases = [case for case in self.ratings if self.applies(constraint, case)] or [constraint.case]
        return max((self.goal(constraint, case) for case in cases), key=excess)

    @cached_property
    def checks(self) -> list[Check]:
        checks = [*self.rating.checks, *(self.goal(constraint) for constraint in self.study.constraints_in(""))]
        for case, _ in self.study.cases:
            checks += [replace(check, case=case) for check in self.ratings[case].checks]
            checks += [self.goal(each, case) for each in self.study.constraints if self.applies(each, case)]
        return checks

    def passes(self, *roles: str) -> Array:
        """Which designs pass every check of these roles."""
        return all_hold(check for check in self.checks if check.role in roles)
