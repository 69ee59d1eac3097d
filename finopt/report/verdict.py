"""The four things that a reader wants first: what to order, how hot it runs, how sure that is, and what is assumed."""

import re
from typing import NamedTuple

from finopt.explain import mounting
from finopt.explain.comparisons import AS_WRITTEN
from finopt.explain.findings import Findings
from finopt.explain.uncertainty import Uncertainty
from finopt.judge.table import Record
from finopt.report import words
from finopt.report.tables import RESISTANCES
from finopt.report.words import amount, label
from finopt.study.study import STOCK, Study
from finopt.study.text.quantities import digits
from finopt.study.writing import fixed

_SIZES = {"fins.length": "high", "fins.outer_diameter": "across", "fins.thickness": "thick", "fins.diameter": "across"}
_WORDED = (*_SIZES, STOCK, "material", *(f"fins.{key}" for key in ("count", "gap", "pitch", "shape")))
_BASE = ("base.width", "base.length", "base.thickness")
SHORTFALL = 0.01  # of probability, that is worth telling of


class Answer(NamedTuple):
    title: str
    text: str


def _base(study: Study, values: dict[str, float]) -> str:
    if "base.diameter" in values:
        diameter, length = (amount(study, name, values[name]) for name in ("base.diameter", "base.length"))
        return f"{length} of {diameter} tube"
    sizes = [words.number(study, name, values[name]) for name in _BASE if values.get(name)]
    article = "an" if sizes and re.match(r"8|1[18]\b", sizes[0]) else "a"
    return f"{article} {' × '.join(sizes)} {words.unit(study, _BASE[0])} base" if sizes else ""


def _fins(study: Study, values: dict[str, float], best: dict[str, float]) -> str:
    count, shape = int(best["fins.count"]), str(values["fins.shape"]).replace("_", " ")
    noun = shape if shape.endswith("pin") else f"{shape} fin"
    sizes = [f"{amount(study, name, values[name])} {word}" for name, word in _SIZES.items() if name in values]
    if count > 1:
        noun += "s"
        sizes.append(f"{amount(study, 'gap', best['gap'])} apart")
    return f"{count} {noun}" + (f", {words.listed(sizes)}" if sizes else "")


def what(findings: Findings) -> str:
    study, best, own = findings.study, findings.best, fixed(findings.study, findings.point)
    values, base = own.values, _base(study, own.values)
    text = (
        f"{_fins(study, values, best)}{f', on {base}' if base else ''}"
        if best["fins.count"]
        else f"{base} with no fins"
    )
    if "material.name" in values:
        text += f", of {words.choice(study, 'material', values['material.name'])}"
    rest = [name for name in study.variables if name not in (*_WORDED, *_BASE) and best[name] is not None]
    text += "".join(f"; {label(study, name)} {amount(study, name, best[name])}" for name in rest)
    text = f"Part {own.part}: {text}." if own.part else f"{text[0].upper()}{text[1:]}."
    return text + (f" It weighs {amount(study, 'mass', best['mass'])}." if best["mass"] else "")


def how_hot(findings: Findings) -> str:
    study, best = findings.study, findings.best
    where = "base_temperature" if study.headline == "heat_rate" else study.headline
    heat = amount(study, "heat_rate", abs(best["heat_rate"]))
    if "load.fluid_temperature" in study.keys and best.get("gain") and best["fins.count"]:
        heat = f"{best['gain']:.3g} times the heat of the bare tube (gain): {heat},"
    place, hot = label(study, where).removesuffix(" temperature"), amount(study, where, best[where])
    text = f"It {'takes in' if best['heat_rate'] < 0 else 'sheds'} {heat} with the {place} at {hot}."
    if findings.rating().load.pulse:
        steady, peak = (f"{label(study, name)} is {amount(study, name, best[name])}" for name in RESISTANCES)
        text = (
            f"Under pulses of {heat}, the {place} {'dips to' if best['heat_rate'] < 0 else 'peaks at'} {hot}. "
            f"The sink's {steady}, and its {peak}."
        )
    return " ".join([text, *(_decided(study, case) for case in findings.cases if case["decides"])])


def _decided(study: Study, case: Record) -> str:
    """The tightest of the limits that a case decides."""
    name = "" if case["case"] == AS_WRITTEN else case["case"]
    tightest = next(each for each in study.constraints_in(name) if study.describe(each) == case["decides"][0])
    limit, value = words.inequality(study, tightest), amount(study, tightest.name, case[tightest.name])
    if tightest.case:
        return f"The case '{name}' has its own limit, {limit}, and is at {value}."
    named = f"The case '{name}'" if name else "The study as written"
    return f"{named} decides {limit}, at {value}."


def band(study: Study, found: Uncertainty) -> str:
    """Empty where the ends read the same."""
    low, _, high = (amount(study, found.headline, value) for value in found.bands[found.headline])
    name, share = next(iter(found.shares.items()))
    cause = f", mostly from the {label(study, name)}" if share else ""
    return "" if low == high else f"Nine times in ten the {label(study, found.headline)} is {low} to {high}{cause}."


def _cost_of_margin(findings: Findings) -> str:
    study, objective, before = findings.study, findings.objectives[0], findings.without_margin
    if before is None or findings.unfinished:  # what a stopped search lacks is no cost of the margin
        return ""
    more, kind = float(findings.found.cost[0, 0]) - before, study.kind(objective.name)
    if more <= 1e-6 * abs(before):
        return "That margin costs nothing."
    if words.is_share(study, objective.name):
        return f"That margin costs {digits(100 * more, 2)} points of {label(study, objective.name)}."
    size = words.change(study, objective.name, more)
    share = size if kind == "temperature" or not before else f"{words.percent(more / abs(before))} ({size})"
    return f"That margin costs {share} in {label(study, objective.name)}."


def _chances(findings: Findings, found: Uncertainty) -> str:
    study = findings.study
    if not found.chances:
        return ""
    constraint, chance = min(found.chances.items(), key=lambda item: item[1])
    holds = f"The limit {words.limit(study, constraint)} holds with a probability of {words.chance(chance)}"
    if study.confidence and chance < study.confidence - SHORTFALL:
        return f"{holds}, short of the confidence asked for: check that the parts fit within their tolerances."
    if study.confidence:
        least = words.percent(study.confidence, 4)
        return f"Each limit holds with a probability of {least} or more. {_cost_of_margin(findings)}"
    if chance == 1:
        return "Every limit holds throughout."
    if abs(chance - 0.5) < 0.1:
        holds += ": about half the time"
    return f"{holds}. For a margin, add confidence: 95 %."


def how_sure(findings: Findings, found: Uncertainty | None) -> str:
    study, factor = findings.study, findings.study.calibration.factors.heat
    fitted = f"h is scaled by {factor:.2f} to fit what was measured." if study.calibration.samples else ""
    if not found:
        return f"{fitted} As sure as the h that was given; tolerances would show the spread.".strip()
    parts = [band(study, found), _chances(findings, found), fitted]
    return " ".join(" ".join(parts).split()) or f"The tolerances do not move the {label(study, found.headline)}."


def _title(findings: Findings) -> str:
    if not findings.study.searches:
        return "The design"
    aim = words.aim(findings.study, findings.objectives[0])
    return f"Best so far for the {aim} (unfinished)" if findings.unfinished else f"For the {aim}"


def answers(findings: Findings) -> list[Answer]:
    return [
        Answer(_title(findings), what(findings)),
        Answer("How hot", how_hot(findings)),
        Answer("How sure", how_sure(findings, findings.uncertainty)),
        Answer("Assumed", mounting.assumed(findings.rating())),
    ]
