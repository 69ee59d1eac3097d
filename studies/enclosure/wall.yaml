# The finned back wall of a sealed 150 × 200 mm box, with a 40 W converter bolted inside.
name: Enclosure wall
base: {width: 150 mm, length: 200 mm, thickness: 5 mm}
fins: {shape: rectangular, count: {min: 4, max: 36}, length: 25 mm, thickness: 1.5 mm}
material: aluminum_6063
finish: bare
process: extrusion
load: {power: 40 W, width: 60 mm, length: 60 mm, interface_resistance: 0.15 K/W}
ambient: {temperature: 40 degC}
convection: {model: natural}
