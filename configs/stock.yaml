# Buy a profile and cut it: the lightest of these that keeps a 40 W part cool on a hot day, and if the fan stops.
name: A stock profile, cut to length

base:
  length: {min: 40 mm, max: 200 mm, step: 5 mm}   # the cut

fins:
  shape: rectangular

# These parts are MADE UP. Use your supplier's, here or as a table: stock: {file: parts.csv}
stock:
  - {name: X-50, base.width: 50 mm, base.thickness: 4 mm, fins.count: 8, fins.length: 21 mm, fins.thickness: 1.4 mm}
  - {name: X-65, base.width: 65 mm, base.thickness: 4 mm, fins.count: 9, fins.length: 31 mm, fins.thickness: 1.5 mm}
  - {name: X-80, base.width: 80 mm, base.thickness: 5 mm, fins.count: 10, fins.length: 35 mm, fins.thickness: 1.6 mm}
  - {name: X-80D, base.width: 80 mm, base.thickness: 5 mm, fins.count: 19, fins.length: 25 mm, fins.thickness: 1.2 mm}
  - {name: X-100, base.width: 100 mm, base.thickness: 6 mm, fins.count: 11, fins.length: 44 mm, fins.thickness: 2 mm}

material: aluminum_6063
finish: anodized

load: {power: 40 W, width: 20 mm, length: 25 mm, interface_resistance: 0.2 K/W}
ambient: {temperature: 25 degC}
convection: {model: forced, velocity: 2 m/s, duct: open, orientation: vertical}

# Every limit holds in each of these too.
cases:
  - {name: hot day, ambient.temperature: 45 degC}
  - {name: fan stopped, convection: natural, load.power: 20 W}

objectives:
  - minimize: mass

constraints:
  - source_temperature <= 90 degC

confidence: 95 %   # that each limit holds, given the model's own error
