"""The calculation of one design, step by step, so that it can be checked by hand."""

from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.report.wording import Table
from finopt.study.study import Study

_TIP_NOTES = {
    "convective": ("the same solution, with the tip face's own loss", " + tip face"),
    "corrected": ("", ", with L lengthened by tip area / tip perimeter"),
    "held": ("q_f / (h A_f θ_b), from the solution between the two given temperatures", ""),
}


def _formula(rating: Rating, name: str) -> str:
    """The shape's own formula for this tip, or its plain one with a note."""
    fin = rating.surface.fin
    if own := fin.formulas.get(f"{name}.{fin.tip}"):
        return own
    efficiency, area = _TIP_NOTES.get(fin.tip, ("", "")) if one(fin.tip_area_real) else ("", "")
    return fin.formulas[name] + (area if name == "area" else efficiency and f" if insulated; here {efficiency}")


def working(study: Study, rating: Rating) -> Table:
    surface, fin, results = rating.surface, rating.surface.fin, rating.results
    finite, finned, many = fin.tip != "infinite", one(surface.bodies) > 0, not surface.alone
    radiates, joined = rating.emissivity is not None, one(surface.contact_resistance) > 0
    plain = finite and rating.shedding.fin.offset is None
    steps = [
        (True, "θ_b", "T_b − T_∞", rating.rise, "difference"),
        (finned, "k", "conductivity of the fins", fin.conductivity, "conductivity"),
        (many, "N", "fins" if one(fin.pieces) == 1 else "rings × blades in a ring", surface.bodies, "count"),
        (
            study.values["convection.model"] == "linear",
            "N_max",
            "given, or the roots that would fill the base",
            rating.design.get("convection.n_max", surface.arrangement.n_max),
            "number",
        ),
        (radiates, "h_c", "convection", rating.h_convective, "h"),
        (
            radiates,
            "h_r",
            "radiation, at the mean surface temperature, with shading",
            rating.h - rating.h_convective,
            "h",
        ),
        (
            True,
            "h",
            "h_c + h_r" if radiates else "from the model below",
            results["h"] if not radiates else rating.h,
            "h",
        ),
        (finned, "A_c", "section at the root", fin.root_area, "area"),
        (finned and fin.uniform, "P", "wetted perimeter", fin.perimeter, "length"),
        (finned, "m", fin.formulas["m"], results["fin_parameter"], "per_length"),
        (finned and finite, "mL", "m × fins.length", results["fin_parameter"] * fin.length, "number"),
        (finned and finite, "A_f", _formula(rating, "area"), fin.area, "area"),
        (finned and finite, "η_f", _formula(rating, "efficiency"), results.get("fin_efficiency"), "number"),
        (finned and joined, "C₁", "1 + η_f h A_f R″ / A_c", rating.shedding.contact, "number"),
        (
            finned,
            "q_f",
            ("η_f h A_f θ_b" if finite else "k A_c m θ_b" + " K₁(mr₁) / K₀(mr₁)" * (not fin.uniform))
            + " / C₁" * joined,
            results["fin_heat_rate"],
            "heat",
        ),
        (many, "A_b", "base area − N A_c", surface.bare_area, "area"),
        (many and finite, "A_t", "N A_f + A_b", surface.area, "area"),
        (
            many and finite,
            "η_o",
            f"1 − (N A_f / A_t)(1 − η_f{' / C₁' * joined})" if plain else "q_t / (h A_t θ_b)",
            results.get("overall_efficiency"),
            "number",
        ),
        (many, "q_t", "η_o h A_t θ_b" if finite else "N q_f + h A_b θ_b", results["heat_rate"], "heat"),
    ]
    rows = [
        [symbol, how, study.display.show(one(value), kind)]
        for wanted, symbol, how, value, kind in steps
        if wanted and value is not None
    ]
    return Table(["", "from", "value"], [], rows)
