# The lightest sink that carries a motor drive through a short overload, in still air.
# For half a minute the metal stores the heat, so the best sink is not the one for a steady load.
name: Motor drive overload

base:
  width: 80 mm
  length: 100 mm
  thickness: {min: 3 mm, max: 15 mm, step: 0.5 mm}

fins:
  shape: rectangular
  count: {min: 5, max: 14}
  length: {min: 10 mm, max: 50 mm, step: 1 mm}
  thickness: 1.5 mm

material: aluminum_6063   # the catalogue has its density and specific heat
finish: anodized
process: extrusion

load:
  power: 120 W
  width: 30 mm
  length: 45 mm
  interface_resistance: 0.05 K/W
  junction_resistance: 0.25 K/W
  pulse: {duration: 30 s, period: 5 min}   # leave the period out for one pulse from cold

ambient:
  temperature: 40 degC

convection:
  model: natural

objectives:
  - minimize: mass

constraints:
  - junction_temperature <= 125 degC   # at its peak

confidence: 95 %   # that each limit holds, given the model's own error
