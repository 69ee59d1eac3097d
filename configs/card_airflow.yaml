# A chip on a card, in the airflow of its rack. Nothing makes the air go through the fins, so most goes round.
name: Chip in a card's airflow

base:
  width: 40 mm
  length: 40 mm      # along the flow
  thickness: 3 mm

fins:
  shape: rectangular
  count: {min: 3, max: 24}
  length: {min: 6 mm, max: 25 mm, step: 1 mm}   # the next card is 30 mm away
  thickness: {min: 0.8 mm, max: 2 mm, step: 0.1 mm}

material: aluminum_6063
finish: anodized

load:
  power: 16 W
  width: 15 mm
  length: 15 mm
  interface_resistance: 0.3 K/W
  junction_resistance: 0.6 K/W

ambient:
  temperature: 45 degC

convection:
  model: forced
  velocity: 400 LFM
  duct: {width: 120 mm, height: 30 mm}   # or open, as in a catalogue; or tight, with a shroud

objectives:
  - minimize: mass

constraints:
  - junction_temperature <= 105 degC

confidence: 95 %   # that each limit holds, given the model's own error
