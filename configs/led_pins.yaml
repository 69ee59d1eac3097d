# A downlight's LED under a forged sink of round pins, with no fan.
name: Passive LED pin sink

base:
  width: 70 mm
  length: 70 mm
  thickness: 4 mm

fins:
  shape: pin
  gap: {min: 3 mm, max: 14 mm, step: 0.5 mm}   # gives the most pins that fit
  diameter: [2 mm, 2.5 mm, 3 mm, 4 mm]
  length: {min: 15 mm, max: 70 mm, step: 1 mm}

material: aluminum_1050
finish: anodized

load:
  power: 14 W   # the heat, which is less than the electrical power
  width: 19 mm
  length: 19 mm
  interface_resistance: 0.2 K/W

ambient:
  temperature: 30 degC

convection:
  model: natural
  orientation: fins_up   # or vertical, fins_down, sideways

objectives:
  - minimize: mass

constraints:
  - source_temperature <= 80 degC

confidence: 95 %   # that each limit holds, given the model's own error
