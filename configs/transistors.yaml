# Three transistors and a rectifier on one sink in a duct: the lightest that keeps each within its limit.
name: Several parts on one sink

base:
  width: 120 mm
  length: 80 mm
  thickness: {min: 3 mm, max: 12 mm, step: 0.5 mm}

fins:
  shape: rectangular
  count: {min: 8, max: 30}
  length: {min: 15 mm, max: 40 mm, step: 1 mm}
  thickness: {min: 1 mm, max: 2.5 mm, step: 0.1 mm}

material: aluminum_6063
finish: anodized
process: extrusion

# x and y place each centre, from one corner: x along base.width, y along base.length.
load:
  sources:
    - {name: Q1, power: 25 W, width: 16 mm, length: 20 mm, x: 25 mm, y: 28 mm, interface_resistance: 0.4 K/W}
    - {name: Q2, power: 25 W, width: 16 mm, length: 20 mm, x: 60 mm, y: 28 mm, interface_resistance: 0.4 K/W}
    - {name: Q3, power: 25 W, width: 16 mm, length: 20 mm, x: 95 mm, y: 28 mm, interface_resistance: 0.4 K/W}
    - {name: D1, power: 8 W, width: 10 mm, length: 15 mm, x: 60 mm, y: 62 mm, interface_resistance: 1 K/W}

ambient:
  temperature: 40 degC
  altitude: 1000 m

convection:
  model: forced
  velocity: 3 m/s
  duct: {width: 130 mm, height: 50 mm}   # some air goes round the sink

objectives:
  - minimize: mass
  - minimize: source_temperature

constraints:
  - source_temperature <= 100 degC      # the hottest
  - source_temperature.D1 <= 92 degC

tolerances:
  convection.velocity: 10 %
  ambient.temperature: 3 K

confidence: 95 %   # that each limit holds, given the model's own error and the tolerances
