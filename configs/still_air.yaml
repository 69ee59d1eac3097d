# The lightest extruded sink that keeps a 30 W part under 85 °C with no fan.
name: 30 W in still air

base:
  width: {min: 60 mm, max: 200 mm}
  length: {min: 60 mm, max: 200 mm}      # upright: the air rises along it
  thickness: {min: 3 mm, max: 10 mm}     # 3 mm holds a screw

fins:
  shape: rectangular
  count: {min: 4, max: 30}
  length: {min: 15 mm, max: 60 mm}
  thickness: {min: 1.2 mm, max: 3 mm}

material: aluminum_6063
finish: anodized     # in still air, radiation carries a good part of the heat
process: extrusion   # least thickness and gap, greatest fin length over gap

load:
  power: 30 W
  width: 20 mm       # the part, in the middle of the base
  length: 15 mm
  interface_resistance: 0.3 K/W

ambient:
  temperature: 25 degC

convection:
  model: natural
  orientation: vertical   # or fins_up, fins_down, sideways

objectives:
  - minimize: mass

constraints:
  - source_temperature <= 85 degC

confidence: 95 %   # that each limit holds, given the model's own error
