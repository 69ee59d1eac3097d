name: How many fins?
base: {width: 20 mm, length: 20 mm}
fins: {shape: rectangular, count: {min: 0, max: 10}, length: 20 mm, thickness: 2 mm}
material: aluminum
load: {temperature: 95 degC}
ambient: {temperature: 20 degC}
convection: {model: expression, h: 50 * (1 - N/N_max)}
