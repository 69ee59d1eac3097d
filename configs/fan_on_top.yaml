# A 60 mm fan blowing down on plate fins: the slowest fan that keeps a 65 W processor cool.
name: Fan on top

base:
  width: 60 mm
  length: 60 mm      # the air leaves at both ends of this
  thickness: 6 mm

fins:
  shape: rectangular
  count: {min: 10, max: 36}
  length: {min: 15 mm, max: 35 mm}
  thickness: 0.8 mm

material: aluminum_6063

load:
  power: 65 W
  width: 30 mm
  length: 30 mm
  interface_resistance: 0.1 K/W

ambient:
  temperature: 35 degC

convection:
  model: forced
  direction: down
  fan:   # made up, in the shape of a 60 mm axial fan
    max_flow: 36 m3/h
    max_pressure: 55 Pa
    speed: {min: 30 %, max: 100 %}
    size: 60 mm
    depth: 15 mm
  losses: {flow: 30 m3/h, pressure: 10 Pa}   # a finger guard

objectives:
  - minimize: convection.fan.speed
  - minimize: mass

constraints:
  - source_temperature <= 80 degC

confidence: 95 %   # that each limit holds, given the model's own error
