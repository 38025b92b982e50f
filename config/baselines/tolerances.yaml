# A metric may move from its baseline by absolute + relative * |baseline|, up or down. The first
# rule that matches applies. Seeds are fixed, so only rounding differs between machines.

- metrics: ["exp3*/*/model/n_nodes", "exp3*/*/model/n_elements"]
  relative: 0.001
  reason: a voxel on a tissue boundary can fall either way

- metrics: ["*/model/*", "*/n_draws"]
  reason: a count

# uge-bayes draws nothing, but rounding can end its optimiser a step earlier or later. That is a
# small part of the posterior's width, which grows with the error: hence the relative terms.

- metrics: ["exp3-recording/*/uge-bayes/*_rate"]
  absolute: 0.34
  reason: one draw of three

- metrics: ["exp2*/uge-bayes/*_rate"]
  absolute: 0.21
  reason: one draw of five

- metrics: ["exp3*/uge-bayes/*_rate"]
  absolute: 0.11
  reason: one draw of ten

- metrics: ["*/uge-bayes/angle_error*"]
  absolute: 0.2
  relative: 0.03
  reason: degrees; the moment follows the fitted place

- metrics: ["*/uge-bayes/score_at*", "*/uge-bayes/saddle*", "*/uge-bayes/separation_ratio*"]
  absolute: 0.03
  reason: a share of a map that counts points by the cell

- metrics: ["exp3*/uge-bayes/*"]
  absolute: 0.5
  reason: mm; where the optimiser stops

- metrics: ["exp2*/uge-bayes/dle*", "exp2*/uge-bayes/emd*"]
  absolute: 0.005
  relative: 0.05
  reason: radii; a cell can cross the edge of a cluster's core

- metrics: ["exp2*/uge-bayes/*"]
  absolute: 0.002
  relative: 0.05
  reason: radii; where the optimiser stops

- metrics: ["exp1?/*/relative_error*"]
  absolute: 0.0005
  relative: 0.005
  reason: float32 iterations, whose rounding can change which window is best

- metrics: ["exp1?/*"]
  absolute: 0.01
  reason: a share that follows the float32 iterations

- metrics: ["*_rate", "exp2-depth*", "exp2-snr/*/uge/*", "exp3-sensors/*/uge/*", "*/largest_excess"]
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
