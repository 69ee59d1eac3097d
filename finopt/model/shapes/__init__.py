"""Fin shapes. To add one, subclass `Fin` and list it here."""

from finopt.model.declare import Design
from finopt.model.shapes.annular import Annular
from finopt.model.shapes.fin import Fin
from finopt.model.shapes.finless import Finless
from finopt.model.shapes.pointed import ConicalPin, Parabolic, ParabolicPin, Triangular
from finopt.model.shapes.tabulated import TabulatedPin, TabulatedPlate, TabulatedRing
from finopt.model.shapes.trapezoidal import Trapezoidal
from finopt.model.shapes.uniform import Custom, Pin, Rectangular, Segmented, SquarePin

SHAPES: dict[str, type[Fin]] = {
    shape.name: shape
    for shape in (
        Rectangular,
        Triangular,
        Parabolic,
        Trapezoidal,
        Pin,
        ConicalPin,
        ParabolicPin,
        SquarePin,
        Annular,
        Segmented,
        Custom,
    )
}
TABULATED: dict[str, type[Fin]] = {shape.name: shape for shape in (TabulatedPlate, TabulatedPin, TabulatedRing)}


def shape_of(design: Design) -> type[Fin]:
    if "fins.shape" not in design:
        return Finless
    return (TABULATED if "fins.profile" in design else SHAPES)[design["fins.shape"]]
