# A radio in a sealed box on a mast. One wall is the sink, fins outward, and the sun falls square on it.
name: A sealed outdoor box

base:                  # the finned wall, upright
  width: 160 mm
  length: 220 mm
  thickness: 4 mm

fins:
  shape: rectangular
  count: {min: 6, max: 22}
  length: {min: 10 mm, max: 50 mm, step: 2 mm}
  thickness: 2.5 mm

material: aluminum_a380   # die cast; the other walls are of it too
finish: {emissivity: 0.9, absorptance: 0.3}   # white paint, somewhat dirty. Black takes in 0.95 of the sun

enclosure:
  sink: wall
  height: 60 mm        # the depth of the box behind the base
  thickness: 3 mm

load:
  power: 35 W
  width: 40 mm         # the part, on the inside of the finned wall
  length: 40 mm
  interface_resistance: {thickness: 0.5 mm, conductivity: 3 W/mK}

ambient:
  temperature: 40 degC
  sun: 800 W/m2

convection: natural    # a windless day is the worst

objectives:
  - minimize: mass

constraints:
  - source_temperature <= 85 degC

confidence: 95 %   # that each limit holds, given the model's own error
