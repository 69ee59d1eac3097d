"""Models of h. To add one, subclass `Convection` and list it here."""

from finopt.model.convection.base import Convection
from finopt.model.convection.forced import Forced
from finopt.model.convection.natural import Natural
from finopt.model.convection.stated import Constant, Formula, Interpolated, Linear
from finopt.model.declare import Design

MODELS: dict[str, type[Convection]] = {
    model.name: model for model in (Constant, Linear, Interpolated, Formula, Natural, Forced)
}


def convection_type(design: Design) -> type[Convection]:
    return MODELS[design["convection.model"]]
