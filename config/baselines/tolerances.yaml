# A metric may move from its baseline by absolute + relative * |baseline|, up or down. The first
# rule that matches applies. Seeds are fixed, so only rounding differs between machines.

- metrics: ["exp3*/*/model/n_nodes", "exp3*/*/model/n_elements"]
  relative: 0.001
  reason: a voxel on a tissue boundary can fall either way

- metrics: ["*/model/*", "*/n_draws"]
  reason: a count

- metrics: ["*/uge-bayes/*angle_error*"]
  absolute: 5
  relative: 0.25
  reason: degrees; rounding sends a sampler down another path, so its Monte Carlo error remains

- metrics: ["*/uge-bayes/*_rate", "*/uge-bayes/score_at*", "*/uge-bayes/saddle*"]
  absolute: 0.2
  reason: a sampled share, on few draws

- metrics: ["exp3*/uge-bayes/*"]
  absolute: 1.5
  relative: 0.15
  reason: mm; the sampler's Monte Carlo error

- metrics: ["exp2*/uge-bayes/*"]
  absolute: 0.02
  relative: 0.15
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
