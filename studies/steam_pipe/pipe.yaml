name: A steam pipe
base: {shape: tube, diameter: 30 mm, length: 1 m}
fins:
  shape: annular
  gap: 3 mm
  length: {min: 3 mm, max: 60 mm}
  thickness: {min: 0.2 mm, max: 3 mm}
  tip: corrected
material: {conductivity: 180 W/mK, density: 2770 kg/m3}
load: {temperature: 120 degC}
ambient: {temperature: 25 degC}
convection: {model: constant, h: 60 W/m2K}
constraints:
  - mass <= 4 kg
