"""A sink in a shroud."""

from finopt.model.convection.base import Doubt
from finopt.model.convection.routes.base import Route
from finopt.model.declare import Design, one
from finopt.physics import Array
from finopt.physics.fluid import Fluid

NO_FINS = "convection", "a plain plate has no fins to force air between. Use duct: open, with air along it"


class Shrouded(Route):
    words = "all the air is forced between the fins, as in a shroud"

    @staticmethod
    def applies_to(design: Design) -> bool:
        """To whatever no other route takes."""
        return True

    @staticmethod
    def objection(design: Design) -> tuple[str, str] | None:
        return None if "fins.shape" in design else NO_FINS

    def doubts(self, drop: Array, film: Fluid, rise: Array, h: Array) -> list[Doubt]:
        """A speed with no word of a duct is often that of a free stream."""
        doubts = super().doubts(drop, film, rise, h)
        if "convection.velocity" not in self.design or "convection.duct" in self.design:
            return doubts
        dynamic_pressure = one(self.surroundings.density * self.design["convection.velocity"] ** 2 / 2)
        if one(drop) <= dynamic_pressure:
            return doubts
        shroud = Doubt(
            "This needs a shroud: the fins take {taken}, and a free stream at that speed can supply {supplied}. In "
            "the open, {headline} would be {alternative}. Say which you have, with convection.duct: tight, open, or "
            "{{width, height}}.",
            pressures={"taken": one(drop), "supplied": dynamic_pressure},
            alternative={"convection.duct": "open"},
        )
        return [shroud, *doubts]
