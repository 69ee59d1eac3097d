# Round pins in a ducted stream: the coolest 40 W part for 60 Pa of pressure drop.
name: Pin array

base:
  width: 60 mm
  length: 60 mm
  thickness: 4 mm

fins:
  shape: pin
  columns: {min: 5, max: 16}   # across the flow
  rows: {min: 5, max: 16}      # along it
  layout: [inline, staggered]  # a list is a choice for the search
  diameter: [2 mm, 2.5 mm, 3 mm, 4 mm]
  length: 25 mm

material: aluminum_1050

load:
  power: 40 W

ambient:
  temperature: 30 degC

convection:
  model: forced
  velocity: 2.5 m/s   # approaching the face
  duct: tight         # a shroud, or most of the air would go round

constraints:
  - pressure_drop <= 60 Pa
  - gap >= 1.5 mm

confidence: 95 %   # that each limit holds, given the model's own error
