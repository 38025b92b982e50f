# A metric may move from its baseline by absolute + relative * |baseline|, up or down. The first
# rule that matches applies. Seeds are fixed, so only rounding differs between machines.

- metrics: ["exp3*/*/model/n_nodes", "exp3*/*/model/n_elements"]
  relative: 0.001
  reason: a voxel on a tissue boundary can fall either way

- metrics: ["*/model/*", "*/n_draws"]
  reason: a count

# Rounding sends a sampler down another path, so uge-bayes keeps its Monte Carlo error. These rules
# allow at least 1.5 times the range that each metric had over 40 seeds (quick) and 8 (full). The deep
# sources of exp2a and exp2c have wide posteriors, so exp2b and exp3 are the sharp checks.

- metrics: ["exp2[ac]/*/uge-bayes/*_found_rate"]
  absolute: 1
  reason: of as few as one draw, which can fall either way; it must only be there

- metrics: ["exp2[ac]/*/uge-bayes/angle_error*"]
  absolute: 50
  reason: degrees; a deep source's moment follows its sampled place

- metrics: ["exp2[ac]/*/uge-bayes/dle*", "exp2[ac]/*/uge-bayes/score_at*"]
  absolute: 0.5
  reason: the peak of a sampled map that is nearly flat

- metrics: ["exp2[ac]/*/uge-bayes/emd*"]
  absolute: 0.12
  reason: radii; a sampled map

- metrics: ["exp2[ac]/*/uge-bayes/*"]
  absolute: 0.35
  reason: radii or shares; the centre of a wide sampled posterior

- metrics: ["*/uge-bayes/angle_error*"]
  absolute: 4
  reason: degrees; the moment follows the sampled place

- metrics: ["*/uge-bayes/*_rate", "*/uge-bayes/score_at*", "*/uge-bayes/saddle*"]
  absolute: 0.35
  reason: a sampled share, on few draws

- metrics: ["*/uge-bayes/separation_ratio*"]
  absolute: 0.06
  reason: a ratio of sampled distances

- metrics: ["exp3*/uge-bayes/dle*"]
  absolute: 6
  reason: mm; the peak of a sampled map can move by a grid step

- metrics: ["exp3*/uge-bayes/*"]
  absolute: 3
  reason: mm; the sampler's Monte Carlo error

- metrics: ["exp2*/uge-bayes/dle*"]
  absolute: 0.06
  reason: radii; the peak of a sampled map can move by a grid step

- metrics: ["exp2*/uge-bayes/*"]
  absolute: 0.025
  reason: radii; the sampler's Monte Carlo error

- metrics: ["exp1?/*/relative_error*"]
  absolute: 0.0005
  relative: 0.005
  reason: float32 iterations, whose rounding can change which window is best

- metrics: ["exp1?/*"]
  absolute: 0.01
  reason: a share that follows the float32 iterations

- metrics: ["*_rate", "exp2-depth/*", "exp2-snr/*/uge/*", "*/largest_excess"]
  absolute: 0.006
  reason: a near tie can flip one draw of 200

- metrics: ["exp2-snr/*"]
  relative: 0.002
  reason: closed forms, with the crossing read from a grid of 0.1 % steps

- metrics: ["*angle_error*"]
  absolute: 0.1
  reason: degrees; moments at nearly collinear positions magnify rounding

- metrics: ["exp3*/*/score_at_source*", "exp3*/*/saddle*", "exp3*/*/separation_ratio*"]
  absolute: 0.005
  reason: a share, on a lead field that is solved to a tolerance

- metrics: ["exp3*/*"]
  absolute: 0.05
  reason: mm; UGE's weights are exponential in a lead field that is solved to a tolerance

- metrics: ["exp2*"]
  absolute: 0.001
  reason: radii or shares; maps are stored in float32, so a point can cross a cluster's edge

- metrics: ["theorems/*"]
  absolute: 0.00001
  relative: 0.00001
  reason: float64 throughout; an angle near zero keeps only half of the digits
