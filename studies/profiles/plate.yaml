name: The best straight fin of 270 g
fins:
  shape: rectangular
  length: {min: 5 mm, max: 300 mm}
  thickness: {min: 0.1 mm, max: 8 mm}
  width: 1 m
  edges: adiabatic
  tip: adiabatic
material: {conductivity: 200 W/mK, density: 2700 kg/m3}
load: {temperature: 120 degC}
ambient: {temperature: 20 degC}
convection: {model: constant, h: 60 W/m2K}
constraints:
  - mass <= 270 g
