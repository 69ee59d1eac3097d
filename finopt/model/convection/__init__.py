"""Models of h. To add one, subclass `Convection` and list it here."""

from finopt.model.convection.base import Convection
from finopt.model.convection.forced import Forced
from finopt.model.convection.natural import Natural
from finopt.model.convection.stated import Constant, Formula, Linear, Table

MODELS: dict[str, type[Convection]] = {
    model.name: model for model in (Constant, Linear, Table, Formula, Natural, Forced)
}
