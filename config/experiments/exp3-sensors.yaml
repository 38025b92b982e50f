# Not in the paper: its trade-off between sensors and noise, tried in the head.
kind: sensors
title: The number of electrodes
# The same as that of exp3, so that the two share one lead field.
model:
  head: null
  n_nodes: 137000
  n_positions: 10000
  conductivities: {scalp: 0.43, skull: 0.0103, csf: 1.79, brain: 0.33}
# The 19 of the 10-20 system, then BioSemi's caps of 32 and of 64. All 76 come last.
cap_steps:
  - [Fp1, Fp2, F7, F3, Fz, F4, F8, T7, C3, Cz, C4, T8, P7, P3, Pz, P4, P8, O1, O2]
  - [AF3, AF4, FC5, FC1, FC2, FC6, CP5, CP1, CP2, CP6, PO3, PO4, Oz]
  - [Fpz, AF7, AFz, AF8, F5, F1, F2, F6, FT7, FC3, FCz, FC4, FT8, C5, C1, C2,
     C6, TP7, CP3, CPz, CP4, TP8, P9, P5, P1, P2, P6, P10, PO7, POz, PO8, Iz]
moment: 10
noise_stds: [0.02, 0.05, 0.1, 0.2, 0.5, 1]
snrs: [1.2, 2, 3, 7.5, 20, 100]
repeats: 300
tolerance: 10
