# Every random stream is derived from this seed and a name. Experiments are in experiments/.
seed: 20261220

# The paper's figures. Each is built when all of its experiments are run.
figures:
  fig1_phantom_22_lines:
    draw: images
    experiments: [exp1a, exp1b]
  fig2_errors_22_lines:
    draw: curves
    experiments: [exp1a, exp1b]
  fig3_phantom_320_lines:
    draw: images
    experiments: [exp1c]
  fig4_errors_320_lines:
    draw: curves
    experiments: [exp1c]
  fig5_probability_map:
    draw: probability_map
    experiments: [exp2-depth]
  fig6_probability_snr:
    draw: probability_snr
    experiments: [exp2-snr]
  fig7_disk_dipoles:
    draw: dipoles
    experiments: [exp2a, exp2b, exp2c]
  fig8_disk_scores:
    draw: score_maps
    experiments: [exp2a, exp2b, exp2c]
  fig9_head:
    draw: slices
    experiments: [exp3]
  # Not in the paper.
  snr20_disk_scores:
    draw: score_maps
    experiments: [exp2a-power, exp2b-power, exp2c-power]
  # Ours: what Figures 1 to 4 leave out.
  images_by_reading:
    draw: readings
    experiments: [exp1a, exp1b, exp1c]
