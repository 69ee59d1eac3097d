# Rings on a metre of steam pipe: the most heat from 2 kg of aluminium fins.
name: Finned steam pipe

base:
  shape: tube
  diameter: 30 mm   # outer
  length: 1 m

fins:
  shape: annular
  count: {min: 50, max: 300}
  length: {min: 5 mm, max: 40 mm}        # from the tube to the rim
  thickness: {min: 0.5 mm, max: 3 mm, step: 0.1 mm}

material: aluminum_6063

# To start from the steam instead, give base.inner_diameter and
#   load: {fluid_temperature: 125 degC, h: 8000 W/m2K}
load:
  temperature: 120 degC

ambient:
  temperature: 25 degC

convection:
  model: constant
  h: 60 W/m2K

# With h fixed, nothing else stops the rings from crowding.
constraints:
  - gap >= 3 mm
  - mass <= 2 kg
