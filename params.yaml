# A changed value runs the stages that use it again. A key that is left out has its default.
# anchoraudit's manual explains them, in docs/checks.md and docs/fire-model.md.
tolerances:
  last_digit_units: 1.0
  summary_fraction: 0.006
  fire_bond_mpa: 0.1
  fire_length_mm: 3.0
thermal:
  durations_min:
  - 15
  - 30
  - 45
  - 60
  - 90
  - 120
  - 180
  - 240
  ambient_c: 20.0
  convection_w_m2k: 25.0
  emissivity: 0.7
  density_kg_m3: 2300.0
  moisture_peak_j_kgk: 1470.0
  upper_conductivity_to_c: 140.0
  lower_conductivity_from_c: 160.0
  beam_width_mm: 400.0
  beam_height_mm: 300.0
  slab_thickness_mm: 800.0
  beam_length_mm: 400.0
  wall_thickness_mm: 800.0
  wall_margin_mm: 400.0
  slab_cell_mm: 1.0
  beam_cell_mm: 5.0
