"""Features work together. The studies are drawn from the declared keys, so a new feature joins in by itself.

FINOPT_SEEDS=500 tries more of them.
"""

import json
import os
from pathlib import Path

import numpy as np
import pytest

import finopt
from finopt.judge.assessment import Assessment
from finopt.model.convection.rated import Rated
from finopt.pipeline import solve
from finopt.report.files import EXPECTED, save_run
from finopt.report.folder import Folder
from finopt.serve import view
from finopt.serve.draft import first_draft
from finopt.study import keys
from finopt.study.arguments import point_from
from finopt.study.writing import as_mapping
from studies.random_study import Draw, numbers_in, random_designs, random_study

SEEDS = range(int(os.environ.get("FINOPT_SEEDS", "24")))
RIVALS = 200
CLOSELY = 1e-4  # as the manual promises of the optimum


def assessments(study, values):
    study, point, count = point_from(study, values)
    return [Assessment(study, own) for _, own in study.batches(point, count)]


def assert_the_winner_is_unbeaten(findings, rivals):
    study, objective = findings.study, findings.objectives[0]
    assert findings.columns["feasible"].all()
    for each in rivals:
        cost, passes = np.broadcast_arrays(each.cost(objective), each.passes("fit", "goal", "range"))
        best = findings.found.cost[0, 0]
        assert cost[passes].min(initial=np.inf) >= best - CLOSELY * abs(best), study


def nearest_with_the_others_met(assessed, constraint):
    """The least cost of this constraint, among designs that meet all else."""
    least = np.inf
    for each in assessed:
        passes = each.passes("fit", "range") if each.study.keeps_range else each.passes("fit")
        for other, check in each.goals:
            passes = passes & (check.holds() | (other == constraint))
        cost, passes = np.broadcast_arrays(each.cost(constraint), passes)
        least = min(least, cost[passes].min(initial=np.inf))
    return least


def assert_the_misses_are_unbeaten(findings, rivals):
    study = findings.study
    assert all(findings.blockers)
    assert not any(each.passes("fit", "goal", "range").any() for each in rivals)
    misses = [Assessment(study, own) for _, own in study.batches(findings.points, len(findings.blockers))]
    for constraint in study.constraints:
        offered, random = (nearest_with_the_others_met(each, constraint) for each in (misses, rivals))
        assert offered <= random + CLOSELY * abs(random) or random == np.inf


def assert_best_yaml_rates_the_same(findings, folder):
    again = solve(finopt.load(folder / "best.yaml"))
    assert not again.blockers, again.verdict()
    for before, after in zip([findings.best, *findings.cases], [again.best, *again.cases], strict=True):
        for name in findings.study.results:
            value = before.get(name)
            assert after.get(name) == (value and pytest.approx(value, rel=1e-6, abs=1e-9)), name


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_study(seed, tmp_path):
    study = finopt.load(random_study(seed))
    assert as_mapping(finopt.load(as_mapping(study))) == as_mapping(study)
    findings = solve(study)

    files, text = save_run(findings, Folder(tmp_path / "out", study.inputs, EXPECTED))
    assert {"report.html", "result.json"} <= set(files) == set(json.loads(text)["files"])
    assert all((tmp_path / "out" / name).stat().st_size for name in files)
    assert "nan" not in Path(tmp_path, "out", "report.html").read_text("utf-8").lower().split()

    values = random_designs(study, np.random.default_rng(seed), RIVALS)
    with np.errstate(all="ignore"):
        rivals = assessments(findings.study, values)
        if findings.blockers:
            assert_the_misses_are_unbeaten(findings, rivals)
            return
        assert_the_winner_is_unbeaten(findings, rivals)
    assert_best_yaml_rates_the_same(findings, tmp_path / "out")
    assert view.quick(first_draft(study))["leading"]


def test_every_declared_number_and_choice_is_drawn():
    """And accepted: a key that the reader always refused would be drawn in vain."""
    missing = {
        f"{section}.{key.name}"
        for section, parts in keys.SECTIONS.items()
        for declared in parts.values()
        for key in declared
        if section != "search" and (key.typical or key.kind == "choice")
    }
    missing |= {choice for selector in (keys.BASE_SHAPE, keys.FIN_SHAPE, keys.MODEL) for choice in selector.choices}
    for seed in range(5000):
        draw = Draw(seed)
        if tree := draw.mended(
            draw.design(draw.pick([*keys.MODEL.choices, Rated.name]), draw.pick(keys.BASE_SHAPE.choices))
        ):
            missing -= {name.replace(".0.", ".") for name in numbers_in(tree)}
            missing -= {str(tree.get(section, {}).get("shape")) for section in ("base", "fins")}
            missing -= {tree.get("convection", {}).get("model")}
        if not missing:
            break
    assert not missing
