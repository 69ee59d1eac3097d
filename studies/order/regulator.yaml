name: 22 W regulator
base:
  length: {min: 40 mm, max: 200 mm, step: 5 mm}
fins: {shape: rectangular}
stock: {file: parts.csv}
material: aluminum_6063
finish: anodized
load: {power: 22 W, width: 16 mm, length: 20 mm, interface_resistance: 0.3 K/W, junction_resistance: 1 K/W}
ambient: {temperature: 25 degC}
convection: {model: natural, orientation: vertical}
objectives: [minimize: mass]
constraints: [junction_temperature <= 125 degC]
