"""How the sink is taken to be mounted, and warnings where that may not be what was meant."""

from collections.abc import Iterator

from finopt.model.convection.forced import Forced, MovingAir
from finopt.model.convection.routes import Shrouded
from finopt.model.declare import one
from finopt.model.evaluator import Rating, rate
from finopt.study.study import Study

BUOYANT = 0.6  # still air's conductance over the forced flow's, from which it would add 3 % or more


def assumed(rating: Rating) -> str:
    """One line, for the verdict."""
    words = rating.convection.mounting() or ["h as given"]
    if back := rating.design.get("base.back"):
        words.append(f"the back {back}")
    line = "; ".join(words)
    return f"{line}." if line.startswith("h ") else f"{line[0].upper()}{line[1:]}."


def warnings(study: Study, rating: Rating) -> Iterator[str]:
    air, model, design = rating.balance.cooling, rating.convection, rating.design
    if not (isinstance(air, MovingAir) and isinstance(model, Forced) and design["base.shape"] == "plate"):
        return
    if design.get("convection.duct") == "open" or "fins.shape" not in design:
        return
    if type(model.route) is Shrouded and "convection.velocity" in design and "convection.duct" not in design:
        supplied = one(model.inlet_density * design["convection.velocity"] ** 2 / 2)
        if one(air.flow.drop) > supplied:
            opened = rate({**design, "convection.duct": "open"}, factors=model.factors).results[study.headline]
            yield (
                f"This needs a shroud: the fins take {study.show('pressure_drop', one(air.flow.drop))}, and a free "
                f"stream at that speed can supply {study.show('pressure_drop', supplied)}. In the open, "
                f"{study.headline} would be {study.show(study.headline, one(opened))}. Say which you have, with "
                "convection.duct: tight, open, or {width, height}."
            )
    still = one(model.plume.shed(air.film, air.rise).conductance / (air.h * rating.surface.area))
    if still > (BUOYANT if model.driven else 1):
        yield (
            "The air is so slow that buoyancy would matter, but it is held to the flow that is given. If the sink is "
            "not enclosed, use convection.duct: open, or model: natural."
        )
