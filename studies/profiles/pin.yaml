name: The best pin of 2.7 g
fins:
  shape: pin
  length: {min: 5 mm, max: 400 mm}
  diameter: {min: 0.5 mm, max: 12 mm}
  tip: adiabatic
material: {conductivity: 200 W/mK, density: 2700 kg/m3}
load: {temperature: 120 degC}
ambient: {temperature: 20 degC}
convection: {model: constant, h: 60 W/m2K}
constraints:
  - mass <= 2.7 g
