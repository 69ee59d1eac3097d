# One fin on its own, to check a textbook problem. With no variables, `run` rates the design.
name: Single rod

fins:
  shape: pin
  diameter: 5 mm
  length: 100 mm
  tip: convective   # or corrected, adiabatic, infinite, {temperature: 40 degC}

material:
  conductivity: 398 W/mK
  density: 8930 kg/m3

load:
  temperature: 100 degC

ambient:
  temperature: 25 degC

convection:
  model: constant
  h: 100 W/m2K

# Optional: how far off each input may be. The report then shows the spread of the result.
tolerances:
  h: 15 %
  fins.diameter: 0.1 mm
