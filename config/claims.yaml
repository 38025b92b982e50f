# The paper's checkable statements, in our words. Every verdict is computed from the checks, which
# read metrics written experiment/case/method/metric. docs/interpretation.md gives the reasons.
#
# kind    theorem, erratum   fails if one check does
#         result             a number or ranking; holds if all checks pass, fails if none does
#         picture            a remark on one figure of one draw; its checks are shares of draws
#         conjecture         offered as such
# basis   printed            the paper's own formula or algorithm
#         calibrated         we chose a reading because it gives the paper's figure
#         ours               rests on an algorithm or a placement of ours
#
# A check is one of:
#   a < b <= 0.5 * c         a comparison
#   x_minus_y_high < 0       a paired difference, also x_minus_y_low > 0; a tie if its interval holds 0
#   a_rate or b_rate         shares of draws: yes if the first is at least 50 %, no if all are
#                            under 2 %, else sometimes. `or b_rate` may be left out.
#
# across        repeats the checks that have a $name for each value of something the paper leaves open
# repaired      what can be said instead, with its own checks
# same_flaw_as  the place of a theorem that fails for the same reason, so that the flaw counts once
# completed     repeats the checks with our methods in place of the printed ones
# beside        numbers that are shown, and decide nothing
#
# How the paper's wording became numbers (for pictures, see repro/experiments/remarks.py):
#   "about x", "stabilises at x"    within 20 % of x; a count or a share stated in digits, within 5 %
#   "finds", "at"                   within the experiment's tolerance
#   "nearly perfect"                a relative error of at most 0.03
#   "almost correct" direction      within 15 degrees; "nearly exact", within 10
#   a formula equals a frequency    within 0.02

- id: scalar-recovery
  kind: theorem
  basis: printed
  place: Section 2
  statement: With one parameter per source and no noise, the highest standardised score and a fit there give the source exactly.
  paper: always
  interpretation: The score is taken in absolute value, or a negative source would be missed.
  checks:
    share recovered: theorems/section2/check/exact_rate == 1

- id: quotient-is-biased
  kind: theorem
  basis: printed
  place: Section 2
  statement: Maximising the standardised quotient over orientations gives a biased orientation.
  paper: biased, in a section that has no noise
  interpretation: Biased is read as off the true orientation. The paper argues that the maximiser depends on the singular values. It does, but they cancel unless there is noise.
  checks:
    mean angle to the true orientation without noise, degrees: theorems/theorem2.1/check/quotient_angle_mean > 0.01
  repaired:
    statement: Without noise that orientation is exact. Under noise it leans toward the direction that the sensors see least.
    checks:
      mean angle without noise, degrees: theorems/theorem2.1/check/quotient_angle_mean < 0.01
      share along that direction at 30 % noise, against the truth's: theorems/orientation/check/found_share_along_weakest > 1.05 * theorems/orientation/check/true_share_along_weakest

- id: theorem-2.1
  kind: theorem
  basis: printed
  place: Theorem 2.1
  statement: The block-standardised estimate is unbiased for one noiseless source.
  paper: always
  interpretation: Unbiased is read as the proof reads it, as a matter of position. The direction of z is not the source's.
  checks:
    share of positions found: theorems/theorem2.1/check/found_rate == 1
  beside:
    the same for MNE: theorems/theorem2.1/check/mne_found_rate
    mean angle between z and the source, degrees: theorems/theorem2.1/check/z_angle_mean

- id: theorem-3.1
  kind: theorem
  basis: printed
  place: Theorem 3.1
  statement: Fewer than (rank + 1) / 2d sources are determined uniquely.
  paper: for any forward model
  interpretation: The proof finds a null vector with rank + 1 entries, but a sparser one can exist.
  checks:
    solutions of a two-source example of rank 8: theorems/theorem3.1/check/example_solutions == 1
  repaired:
    statement: Fewer than spark / 2d sources are determined uniquely. For columns in general position that is the printed bound.
    checks:
      share unique, with a dependence planted among the columns: theorems/theorem3.1/check/spark_unique_rate == 1
      share unique, columns in general position: theorems/theorem3.1/check/generic_unique_rate == 1
  beside:
    sources that the theorem allows in the example: theorems/theorem3.1/check/example_allowed_sources
    unique with one source more than the spark allows: theorems/theorem3.1/check/beyond_spark_unique_rate

- id: prime-fourier
  kind: theorem
  basis: printed
  place: Section 3
  statement: Any m columns of m rows of a Fourier matrix of prime size are independent, so m / 2 spikes are unique.
  paper: spark m + 1
  checks:
    spark less m, for size 11: theorems/theorem3.1/check/prime_spark_minus_rows == 1

- id: overlap-is-undecidable
  kind: theorem
  basis: printed
  place: Section 3
  statement: If two sources give signals that are not orthogonal, the overlap cannot be shared out between them.
  paper: no way to decide
  checks:
    share of such pairs that least squares splits exactly: theorems/theorem3.1/check/overlap_split_rate == 0
  repaired:
    statement: It cannot be shared out if the two sources' signal spaces have a direction in common. So a solution is not always unique, as the paper concludes.
    checks:
      share of such pairs split exactly: theorems/theorem3.1/check/shared_direction_split_rate == 0

- id: lemma-3.2
  kind: theorem
  basis: printed
  place: Lemma 3.2
  statement: With known strength ratios and a coherence within the bound, the constrained problem gives the sources exactly.
  paper: always, for any d
  interpretation: The ratios come from one strength per position, and ρ̂ is taken over distinct positions. The example has d = 2, and two pairs of planes that each share a line.
  checks:
    solutions of an example within the bound: theorems/lemma3.2/check/example_solutions == 1
  repaired:
    statement: The lemma holds for one parameter per source, d = 1. We searched supports, signs and a grid of ratios and scales; that is no proof.
    checks:
      least coherence of an ambiguous model, less the bound: theorems/lemma3.2/check/scalar_margin > 0
      share exact, random problems with 2 rows and 4 columns: theorems/lemma3.2/check/generic_exact_rate == 1
  beside:
    the example's coherence, against the bound: theorems/lemma3.2/check/example_coherence <= theorems/lemma3.2/check/example_bound

- id: corollary-3.3
  kind: theorem
  basis: printed
  place: Corollary 3.3
  statement: With known ratios, three or more sources are given exactly if the coherence is within the corollary's bound. As printed it has one parameter per source; with more it would fail as the lemma does.
  paper: always, for w in ℝⁿ
  interpretation: Its minimum is over ℝⁿ, so d is 1. That may be a slip for the lemma's dn, but a counter-example must meet the hypotheses as printed. We searched supports, signs and a grid of ratios and scales, for three sources; that is no proof.
  checks:
    least coherence of an ambiguous model, less the bound: theorems/corollary3.3/check/scalar_margin > 0
    share exact, random problems with 3 rows and 6 columns: theorems/corollary3.3/check/generic_exact_rate == 1
  beside:
    solutions of the lemma's example with three sources and d = 2: theorems/corollary3.3/check/example_solutions
    that example's coherence, against the bound: theorems/corollary3.3/check/example_coherence <= theorems/corollary3.3/check/example_bound

- id: equal-strengths
  kind: theorem
  basis: printed
  place: Section 3
  statement: Knowing how the strengths relate, for instance that they are equal, can make the solution exact.
  paper: can yield an exact solution
  interpretation: The paper uses this to motivate Lemma 3.2, and does not say that the lemma covers equal strengths.
  checks:
    share exact, where any two columns fit the data: theorems/section3/check/equal_strengths_exact_rate > 0
  beside:
    coherence that the lemma allows at equal strengths: theorems/lemma3.2/check/bound_at_equal_strengths
    coherence that the corollary allows: theorems/corollary3.3/check/bound_at_equal_strengths

- id: standard-normal
  kind: theorem
  basis: printed
  place: Section 4
  statement: Under the prior, the standardised data are standard normal.
  paper: identity covariance
  checks:
    largest deviation of the covariance: theorems/section4/check/covariance_deviation < 0.05

- id: uniform-column
  kind: theorem
  basis: printed
  place: Section 4
  statement: If the unbiased model is square and invertible, each column is equally likely to explain the data best.
  paper: uniform
  checks:
    relative unevenness, a model whose columns lean one way: theorems/section4/check/invertible_unevenness < 0.1
  repaired:
    statement: Each column is equally likely if the model is orthogonal.
    checks:
      relative unevenness: theorems/section4/check/orthogonal_unevenness < 0.1

- id: theorem-4.1
  kind: theorem
  basis: printed
  place: Theorem 4.1
  statement: Under noise the Bayesian mixture never gives several sources exactly.
  paper: never
  checks:
    share exact: theorems/theorem4.1/check/exact_rate == 0

- id: definition-4.3
  kind: erratum
  basis: printed
  place: Definition 4.3
  statement: The series from j = 1 is the noncentral F distribution function.
  paper: a sum from j = 1
  checks:
    error as printed: theorems/definition4.3/check/error_from_j1 < 1e-9
  repaired:
    statement: The series starts at j = 0.
    checks:
      error: theorems/definition4.3/check/error_from_j0 < 1e-9

- id: lemma-4.4
  kind: theorem
  basis: printed
  place: Lemma 4.4
  statement: On an orthogonal model the formula gives the probability of weak reconstruction.
  paper: equality
  interpretation: &noncentrality The noncentrality is that of the clean signal. For one source, we count a success if the right position scores highest.
  checks:
    largest gap to the rate of success: theorems/lemma4.4/check/largest_gap_to_success < 0.02
  repaired:
    statement: For one source, the formula is the probability of an event that suffices, and so a lower bound.
    checks:
      largest gap to the event in the proof: theorems/lemma4.4/check/largest_gap_to_event < 0.02
      largest excess over the rate of success: theorems/lemma4.4/check/largest_excess_over_success < 0.02

- id: theorem-4.5
  kind: theorem
  basis: printed
  place: Theorem 4.5
  statement: The formula gives the probability that the Bayesian estimate reconstructs weakly, with the strengths in the right order.
  paper: equality, for any model
  interpretation: *noncentrality
  same_flaw_as: Lemma 4.4
  checks:
    largest gap to the rate of success: theorems/theorem4.5/check/largest_gap_to_success < 0.02
    right order of two close strengths, against the formula: theorems/theorem4.5/check/close_pair_order_rate >= 0.98 * theorems/theorem4.5/check/close_pair_formula
  repaired:
    statement: For one source on an orthogonal model, the formula is the probability of an event that suffices, and so a lower bound.
    checks:
      largest gap to the event in the proof: theorems/theorem4.5/check/largest_gap_to_event < 0.02
      largest excess over the rate of success: theorems/theorem4.5/check/largest_excess_over_success < 0.02
  beside:
    largest excess over the rate of success on the disk, which is not orthogonal: exp2-snr/disk-exact/formula-printed/largest_excess

- id: snr-equation
  kind: theorem
  basis: printed
  place: Section 4
  statement: The SNR equals the signal's squared norm over m σ, plus one.
  paper: equality
  interpretation: The paper does not define σ. It is read as the noise variance.
  checks:
    simulated over predicted: 0.98 < theorems/section4/check/snr_over_variance_form < 1.02

- id: depth-free
  kind: theorem
  basis: printed
  place: Sections 4 and 7
  statement: At a given SNR, the accuracy of localisation does not depend on the source's depth.
  paper: deduced from the formula, which has no depth in it
  interpretation: We test the estimator on the paper's disk, at every SNR and array of Figure 6. Deep positions give nearly the same signals, whatever their strength.
  checks:
    largest gap in near hits between the halves of the disk: exp2-snr/disk-near/uge/largest_depth_gap < 0.1
  repaired:
    statement: At a given SNR, success does not depend on how strongly a position is seen, if the model is orthogonal.
    checks:
      gap between two columns whose gains differ a hundredfold: theorems/depth/check/gap < 0.02
  beside:
    the gap on the disk at an SNR of 400, which is 5 % noise: exp2-snr/disk-near/uge/snr400_depth_gap

- id: phantom-not-sparse
  kind: result
  basis: printed
  place: Section 5.1
  statement: The phantom fills about 42 % of its canvas.
  paper: 42 %
  checks:
    share of pixels: 0.399 < theorems/phantom/check/lit_share < 0.441

- id: seven-colours
  kind: erratum
  basis: printed
  place: Section 5.1
  statement: The phantom has black, white and five greys.
  paper: seven colours
  interpretation: We use the modified Shepp-Logan phantom of Toft. In floating point its ventricles, 1 − 0.8 − 0.2, differ from zero, which may be the seventh.
  checks:
    levels: theorems/phantom/check/grey_levels == 7
  repaired:
    statement: The phantom has black, white and four greys.
    checks:
      levels: theorems/phantom/check/grey_levels == 6

- id: line-counts
  kind: result
  basis: printed
  place: Section 5.1
  statement: 22 lines miss the condition of Theorem 3.1, and 320 is the least number that meets it.
  paper: "320"
  interpretation: The count depends on how lines are rounded to the grid.
  checks:
    pixels that 22 lines allow: theorems/phantom/check/allowed_pixels_22 < theorems/phantom/check/lit_pixels
    least number of lines: 304 <= theorems/phantom/check/least_lines <= 336

- id: lines-give-uniqueness
  kind: theorem
  basis: printed
  place: Section 5.1
  statement: By Theorem 3.1, 320 lines determine an image as sparse as the phantom uniquely.
  paper: the condition for unique reconstruction is met
  interpretation: This shows that the gap in Theorem 3.1 reaches the paper's own model. A comb of frequencies fits between the lines, off the Nyquist row and column, in every way of drawing them that we tried. Its positive and negative parts are two images with the same samples. The phantom itself is not one of them.
  same_flaw_as: Theorem 3.1
  checks:
    pixels of two such images on the least favourable mask, against the phantom's: theorems/phantom/check/twin_image_pixels > theorems/phantom/check/lit_pixels
  repaired:
    statement: The phantom itself is recovered exactly from 320 noiseless lines.
    checks:
      STVSB's error: theorems/phantom/check/noiseless_error_320 < 1e-5
  beside:
    masks tried: theorems/phantom/check/null_image_masks
    largest difference between the two images' samples: theorems/phantom/check/null_image_signal

- id: lines-are-needed
  kind: erratum
  basis: printed
  place: Section 6.1, caption of Figure 3
  statement: No fewer than 320 lines reconstruct the noiseless phantom exactly.
  paper: 320 as the minimum for exact reconstruction
  interpretation: A slip of the caption, as Section 5.1 calls the noiseless case with 22 lines well established.
  checks:
    STVSB's error with 22 lines: theorems/phantom/check/noiseless_error_22 > 1e-5
  repaired:
    statement: About 320 lines are the fewest that meet the count of Theorem 3.1. Total variation needs only 22.
    checks:
      least number of lines: 304 <= theorems/phantom/check/least_lines <= 336
      STVSB's error with 22 lines: theorems/phantom/check/noiseless_error_22 < 1e-5

- id: fourier-is-unbiased
  kind: theorem
  basis: printed
  place: Section 5.1
  statement: A restricted Fourier transform is already an unbiased forward matrix.
  paper: columns of equal norm
  checks:
    relative spread of the column norms: theorems/phantom/check/column_norm_spread < 1e-9

- id: stvsb-22
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 2
  statement: With 22 lines and 30 % noise, STVSB's error settles near 0.3.
  paper: "0.3"
  interpretation: &rms Noise is a share of the clean signal's RMS. We chose that definition because it gives the paper's errors for STVSB.
  checks:
    independent noise: 0.24 <= exp1a/iid30/stvsb/relative_error_median <= 0.36
    correlated noise: 0.24 <= exp1b/$case/stvsb/relative_error_median <= 0.36
  across: &lengths
    name: correlation length or window
    values:
      1 px: {case: correlated30-length1}
      2 px: {case: correlated30}
      8 px: {case: correlated30-length8}
      20 px: {case: correlated30-length20}
      # No 96² window holds the head, so the printed methods leave a black band in all the others.
      2 px with one full window: {case: correlated30-full-window}

- id: uge-22
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 2
  statement: With 22 lines and 30 % noise, UGE's error is a little below 0.4.
  paper: slightly below 0.4, with neither panel named
  interpretation: Judged on UGE as printed. Our completion adds non-negativity, which we chose because it gives this figure.
  checks:
    independent noise: 0.32 <= exp1a/iid30/uge-printed/relative_error_median < 0.4
    correlated noise: 0.32 <= exp1b/$case/uge-printed/relative_error_median < 0.4
  across: *lengths
  completed: &ours {uge-printed: uge, ec-printed: ec}

- id: ec-22
  kind: result
  basis: ours
  place: Section 6.1, Figure 2
  statement: With 22 lines, EC Bayesian ends with a lower error than STVSB.
  paper: lower than STVSB's 0.3
  interpretation: &image-ec Judged on EC Bayesian as printed, with a Gaussian prior. The paper does not say how the known ratios enter, so that step is ours. Our completion has a total-variation prior.
  checks:
    error less STVSB's, independent noise: exp1a/iid30/ec-printed/relative_error_minus_stvsb_high < 0
    error less STVSB's, correlated noise: exp1b/$case/ec-printed/relative_error_minus_stvsb_high < 0
  across: *lengths
  completed: *ours

- id: dark-grey
  kind: picture
  basis: calibrated
  place: Section 6.1, Figure 1
  statement: STVSB makes the dark grey too dark, UGE less so, and EC Bayesian gets it right.
  paper: seen in the pictures
  interpretation: The dark grey is taken to be the level 0.2 that fills the head; right is within 5 %. A draw counts if it shows the remark in its values, or in a picture scaled to its brightest pixel. We added the second reading because it gives what the paper sees in STVSB.
  checks:
    STVSB too dark: exp1a/iid30/stvsb/too_dark_rate
    UGE between STVSB and the truth: exp1a/iid30/uge-printed/less_dark_rate
    EC Bayesian right: exp1a/iid30/ec-printed/dark_grey_right_rate
  completed: *ours
  beside:
    STVSB's level over the true one: exp1a/iid30/stvsb/dark_grey_median
    the same, scaled to the brightest pixel: exp1a/iid30/stvsb/dark_grey_to_peak_median
    UGE's level: exp1a/iid30/uge-printed/dark_grey_median
    EC Bayesian's: exp1a/iid30/ec-printed/dark_grey_median

- id: ec-misses-light-grey
  kind: picture
  basis: ours
  place: Section 6.1, Figure 1
  statement: With 22 lines, EC Bayesian misses the lighter grey features.
  paper: all missing
  interpretation: *image-ec
  checks:
    under a quarter of their contrast is kept: exp1a/iid30/ec-printed/light_grey_missing_rate
  completed: *ours
  beside:
    median share of the contrast kept: exp1a/iid30/ec-printed/light_grey_contrast_median

- id: stvsb-is-sharper
  kind: picture
  basis: printed
  place: Section 6.1, Figure 1
  statement: STVSB keeps sharper edges at the white ellipse than UGE.
  paper: seen in the pictures
  interpretation: &image-uge Judged on the methods as printed. Our completions are non-negative and keep the estimate outside the window, and our EC Bayesian has a total-variation prior.
  checks:
    UGE keeps less of the step: exp1a/iid30/uge-printed/blurrier_rate
  completed: *ours
  beside:
    share of the step that STVSB keeps: exp1a/iid30/stvsb/edge_contrast_median
    that UGE keeps: exp1a/iid30/uge-printed/edge_contrast_median

- id: stvsb-keeps-noise
  kind: picture
  basis: printed
  place: Sections 6.1 and 7, Figure 1
  statement: STVSB all but rebuilds correlated noise, and the Bayesian methods keep less of it.
  paper: seen in the pictures
  interpretation: &correlation The paper gives no correlation. Ours is exponential, over a range of lengths. No 96² window holds the head, which leaves the printed methods a black band, so we also try one window over the whole image.
  checks:
    STVSB keeps over 80 % of the sampled noise: exp1b/$case/stvsb/rebuilds_noise_rate
    UGE keeps less: exp1b/$case/uge-printed/keeps_less_noise_rate
    EC Bayesian keeps less: exp1b/$case/ec-printed/keeps_less_noise_rate
  across: *lengths
  completed: *ours

- id: settles-by-500
  kind: result
  basis: ours
  place: Section 6.1, Figures 2 and 4
  statement: At 30 % noise, UGE and EC Bayesian have settled by 500 windows.
  paper: stabilised around 500
  interpretation: &settled Judged on the printed methods, which have no schedule. Their pace still rests on our reading of the weights, which all but pick the best window. Settled means that the error changes by under 5 % from 500 to 1,000 windows.
  checks:
    UGE, 22 lines: exp1a/iid30/uge-printed/second_half_change_median < 0.05
    EC Bayesian, 22 lines: exp1a/iid30/ec-printed/second_half_change_median < 0.05
    UGE, 320 lines: exp1c/iid30/uge-printed/second_half_change_median < 0.05
    EC Bayesian, 320 lines: exp1c/iid30/ec-printed/second_half_change_median < 0.05
    UGE, 22 lines, correlated: exp1b/correlated30/uge-printed/second_half_change_median < 0.05
    EC Bayesian, 22 lines, correlated: exp1b/correlated30/ec-printed/second_half_change_median < 0.05
    UGE, 320 lines, correlated: exp1c/correlated30/uge-printed/second_half_change_median < 0.05
    EC Bayesian, 320 lines, correlated: exp1c/correlated30/ec-printed/second_half_change_median < 0.05
  beside:
    windows that UGE needs with 22 lines: exp1a/iid30/uge-printed/settled_at_median
    that EC Bayesian needs: exp1a/iid30/ec-printed/settled_at_median

- id: unsettled-at-10
  kind: picture
  basis: ours
  place: Section 6.1, Figure 4
  statement: At 10 % noise, neither UGE nor EC Bayesian has settled within 1,000 windows.
  paper: did not stabilise
  interpretation: *settled
  checks:
    UGE has not settled: exp1c/iid10/uge-printed/unsettled_rate
    EC Bayesian has not: exp1c/iid10/ec-printed/unsettled_rate
  beside:
    windows that UGE needs: exp1c/iid10/uge-printed/settled_at_median
    that EC Bayesian needs: exp1c/iid10/ec-printed/settled_at_median
    UGE needs more than at 30 %: exp1c/iid10/uge-printed/settled_at_median > exp1c/iid30/uge-printed/settled_at_median

- id: ec-320-near-perfect
  kind: picture
  basis: ours
  place: Section 6.1, Figure 3
  statement: With 320 lines and 10 % noise, EC Bayesian is nearly perfect, and errs at the boundaries.
  paper: nearly perfect
  interpretation: *image-ec
  checks:
    error of at most 0.03: exp1c/iid10/ec-printed/nearly_perfect_rate
    most of the error on boundaries: exp1c/iid10/ec-printed/errs_at_edges_rate
  completed: *ours
  beside:
    median error: exp1c/iid10/ec-printed/relative_error_median

- id: ec-320-at-30
  kind: result
  basis: ours
  place: Section 6.1, Figure 4
  statement: With 320 lines and 30 % noise, EC Bayesian's error is higher than at 10 %, but below 0.1.
  paper: less than 0.1
  interpretation: *image-ec
  checks:
    median error, between that at 10 % and 0.1: exp1c/iid10/ec-printed/relative_error_median < exp1c/iid30/ec-printed/relative_error_median < 0.1
  completed: *ours

- id: ec-worst-when-correlated
  kind: result
  basis: ours
  place: Section 6.1, Figure 3
  statement: With 320 lines, EC Bayesian does worst under correlated noise.
  paper: worst of three
  interpretation: *correlation
  checks:
    median error, against independent noise: exp1c/$case/ec-printed/relative_error_median > exp1c/iid30/ec-printed/relative_error_median
  across: *lengths
  completed: *ours

- id: more-lines
  kind: result
  basis: calibrated
  place: Sections 6.1 and 7, Figure 3
  statement: From 22 to 320 lines, STVSB stays about the same while UGE improves markedly.
  paper: about the same; a significant gain
  interpretation: *rms
  checks:
    STVSB, within 20 %: 0.8 * exp1a/iid30/stvsb/relative_error_median <= exp1c/iid30/stvsb/relative_error_median <= 1.2 * exp1a/iid30/stvsb/relative_error_median
    UGE, at least 20 % lower: exp1c/iid30/uge-printed/relative_error_median < 0.8 * exp1a/iid30/uge-printed/relative_error_median
  completed: *ours

- id: bayes-beats-stvsb-320
  kind: result
  basis: printed
  place: Section 6.1, Figure 4
  statement: With 320 lines, both Bayesian methods end with a lower error than STVSB.
  paper: in all three cases
  interpretation: *image-uge
  checks:
    UGE, 10 %: exp1c/iid10/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, 10 %: exp1c/iid10/ec-printed/relative_error_minus_stvsb_high < 0
    UGE, 30 %: exp1c/iid30/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, 30 %: exp1c/iid30/ec-printed/relative_error_minus_stvsb_high < 0
    UGE, correlated: exp1c/$case/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, correlated: exp1c/$case/ec-printed/relative_error_minus_stvsb_high < 0
  across: *lengths
  completed: *ours

- id: probability-falls-with-depth
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: Under one noise level, far sources are less likely to be found, and the doubtful region is markedly smaller at 5 % than at 15 %.
  paper: read from the formula's map
  interpretation: The noise level is a share of the RMS of the strongest unit source. Doubtful is a probability under ½, and markedly smaller is by at least 20 %.
  checks:
    far half against near half at 15 %: exp2-depth/noise15/$formula/lower_half_probability < exp2-depth/noise15/$formula/upper_half_probability
    doubtful area at 5 %, against 0.8 of that at 15 %: exp2-depth/noise5/$formula/area_below_half < 0.8 * exp2-depth/noise15/$formula/area_below_half
  across: &directions
    name: source direction
    values:
      most visible: {formula: formula, uge: uge-near}
      least visible: {formula: formula-least-visible, uge: uge-near-least-visible}
  beside:
    UGE's near hits, far half against near half: exp2-depth/noise15/$uge/lower_half_probability < exp2-depth/noise15/$uge/upper_half_probability

- id: probability-falls-quickly
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: Once the probability starts to fall, it falls quickly.
  paper: rapidly
  interpretation: Quickly is read as under a quarter of the disk between 0.2 and 0.8.
  checks:
    area in between at 15 %: exp2-depth/noise15/$formula/area_in_transition < 0.25
  across: *directions

- id: found-deep-at-15
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: By the formula, a source is almost sure to be found from fairly deep, even at 15 % noise.
  paper: almost guaranteed, read from the formula's map
  interpretation: Almost sure is read as 0.95, and fairly deep as half a radius from the nearest sensor.
  checks:
    greatest depth at which it is almost sure, radii: exp2-depth/noise15/$formula/deepest_sure >= 0.5
  across: *directions
  beside:
    the same for UGE's near hits: exp2-depth/noise15/$uge/deepest_sure

- id: more-parameters-need-snr
  kind: result
  basis: calibrated
  place: Section 6.2, Figure 6
  statement: Three parameters per source need a higher SNR than one.
  paper: read from the curves
  interpretation: We give the curves d degrees of freedom, because then they cross where the paper says. The misprint counts once, as an erratum.
  checks:
    SNR for a probability of ½, 16 sensors: exp2-snr/d3/formula-block/m16_half_snr > exp2-snr/d1/formula-block/m16_half_snr
    128 sensors: exp2-snr/d3/formula-block/m128_half_snr > exp2-snr/d1/formula-block/m128_half_snr
  beside:
    UGE's success on an orthogonal model at an SNR of 1.4, three against one: exp2-snr/orthogonal-d3/uge/m32_snr1.4_rate < exp2-snr/orthogonal-d1/uge/m32_snr1.4_rate

- id: crossing-one-parameter
  kind: result
  basis: printed
  place: Section 6.2, Figure 6
  statement: For one parameter, the curves of 16 and 128 sensors cross at an SNR of 3.
  paper: "3"
  checks:
    crossing: 2.85 <= exp2-snr/d1/formula-printed/crossing_snr <= 3.15

- id: crossing-three-parameters
  kind: erratum
  basis: printed
  place: Section 6.2, Figure 6
  statement: For three parameters, the curves of F′(1, m − d) for 16 and 128 sensors cross at an SNR of 7.5.
  paper: F′(1, m − d), and a crossing at 7.5
  checks:
    crossing: 7.125 <= exp2-snr/d3/formula-printed/crossing_snr <= 7.875
  repaired:
    statement: The curves that cross at 7.5 are those of F′(d, m − d), with d degrees of freedom where the text prints one.
    checks:
      crossing: 7.125 <= exp2-snr/d3/formula-block/crossing_snr <= 7.875

- id: fewer-sensors
  kind: result
  basis: printed
  place: Sections 6.2 and 7, Figure 6
  statement: At a low SNR, fewer sensors give more reliable results.
  paper: 16 preferable to 128
  interpretation: The paper reads this from its formula, and draws conclusions for practice. So we also test the estimator, where a lead must exceed both intervals at one SNR or more.
  checks:
    best lead of 16 over 128 sensors, formula: exp2-snr/d1/formula-printed/fewest_over_most_lead > 0.02
    UGE, orthogonal, d = 1: exp2-snr/orthogonal-d1/uge/fewest_over_most_lead > 0
    UGE, orthogonal, d = 3: exp2-snr/orthogonal-d3/uge/fewest_over_most_lead > 0
    UGE, disk, within the tolerance: exp2-snr/disk-near/uge/fewest_over_most_lead > 0
  beside:
    best lead of 128 over 16, orthogonal, d = 1: exp2-snr/orthogonal-d1/uge/most_over_fewest_lead
    orthogonal, d = 3: exp2-snr/orthogonal-d3/uge/most_over_fewest_lead
    disk: exp2-snr/disk-near/uge/most_over_fewest_lead

- id: sharp-threshold
  kind: result
  basis: printed
  place: Section 6.2, Figure 6
  statement: With many sensors the formula turns from failure to success at almost one SNR.
  paper: a limit, without much exaggeration
  interpretation: Almost one SNR is read as a rise from 5 % to 95 % within a factor of two.
  checks:
    factor for 128 sensors: exp2-snr/d1/formula-printed/m128_rise_ratio < 2

- id: deep-source-order
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 A
  statement: For one deep source, UGE does best, and sLORETA2D second best.
  paper: this order
  interpretation: &placement The paper gives no coordinates, so the placement is ours. Random placements of the same character can only keep a remark from failing.
  checks:
    no method is closer than UGE: exp2a/fixed/uge/closest_rate or exp2a/random/uge/closest_rate
    UGE is closest without a tie: exp2a/fixed/uge/closest_alone_rate or exp2a/random/uge/closest_alone_rate
    sLORETA2D is closer than the other linear methods: exp2a/fixed/sloreta-block/closest_linear_alone_rate or exp2a/random/sloreta-block/closest_linear_alone_rate
  beside:
    UGE's error less sLORETA2D's: exp2a/fixed/uge/dipole_error_minus_sloreta-block_high < 0
    the same for random sources: exp2a/random/uge/dipole_error_minus_sloreta-block_high < 0

- id: uge-nearest-point
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 A
  statement: UGE puts the deep source on the nearest grid point, pointing almost the right way.
  paper: nearest point
  interpretation: The paper gives neither coordinates nor a grid size, and a coarser grid makes this easier.
  checks:
    on the nearest point: exp2a/fixed/uge/nearest_point_rate or exp2a/random/uge/nearest_point_rate
    within 15 degrees: exp2a/fixed/uge/well_oriented_rate or exp2a/random/uge/well_oriented_rate

- id: depth-bias
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 A
  statement: MNE puts the deep source at the sensors. sLORETA's estimate is superficial too, but not near them.
  paper: seen in the picture
  interpretation: Superficial is read as nearer to the rim than the source, by more than the tolerance. The placement is ours.
  checks:
    MNE at the sensors: exp2a/fixed/mne/at_sensors_rate or exp2a/random/mne/at_sensors_rate
    sLORETA superficial, away from them: exp2a/fixed/sloreta/superficial_elsewhere_rate or exp2a/random/sloreta/superficial_elsewhere_rate
  beside:
    MNE's median shift in depth for the deepest fifth of the disk, radii: exp2-bias/random/mne/bin5_depth_bias_median
    sLORETA's: exp2-bias/random/sloreta/bin5_depth_bias_median
    UGE's: exp2-bias/random/uge/bin5_depth_bias_median

- id: deep-source-scores
  kind: picture
  basis: ours
  place: Section 6.2, Figure 8 A
  statement: Both sLORETA variants score above 0.8 at the deep source.
  paper: over 0.8
  interpretation: *placement
  checks:
    sLORETA: exp2a/fixed/sloreta/scores_high_rate or exp2a/random/sloreta/scores_high_rate
    sLORETA2D: exp2a/fixed/sloreta-block/scores_high_rate or exp2a/random/sloreta-block/scores_high_rate
  beside:
    sLORETA's median score: exp2a/fixed/sloreta/score_at_source_median

- id: sloreta-misses-pair
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: Unlike those of sLORETA2D, sLORETA's dipoles miss one of two superficial sources, though its map shows the other to the eye.
  paper: seen in the pictures
  interpretation: The paper does not say how it takes two dipoles from a map. We try the two highest scores and the two highest local maxima, and count a draw if either rule shows the remark.
  checks:
    sLORETA misses one and sLORETA2D does not: exp2b/fixed/sloreta/misses_unlike_block_rate or exp2b/random/sloreta/misses_unlike_block_rate
    sLORETA's map peaks at both: exp2b/fixed/sloreta/all_found_rate or exp2b/random/sloreta/all_found_rate
  beside:
    sLORETA's two highest scores find both: exp2b/fixed/sloreta/top_scores_found_rate
    sLORETA2D's do: exp2b/fixed/sloreta-block/top_scores_found_rate

- id: others-find-pair
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: MNE, sLORETA2D and UGE find both superficial sources.
  paper: only sLORETA fails
  interpretation: &peaks Dipoles of the linear methods are the highest local maxima of their maps. The placement is ours.
  checks:
    MNE: exp2b/fixed/mne/all_found_rate or exp2b/random/mne/all_found_rate
    sLORETA2D: exp2b/fixed/sloreta-block/all_found_rate or exp2b/random/sloreta-block/all_found_rate
    UGE: exp2b/fixed/uge/all_found_rate or exp2b/random/uge/all_found_rate

- id: pair-orientation
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: For the superficial pair, sLORETA2D gives the best orientations.
  paper: best of four
  interpretation: &fit Every method's moments are a least-squares fit at its positions, so methods on the same points tie. The placement is ours.
  checks:
    no method does better: exp2b/fixed/sloreta-block/best_oriented_rate or exp2b/random/sloreta-block/best_oriented_rate
    it is best without a tie: exp2b/fixed/sloreta-block/best_oriented_alone_rate or exp2b/random/sloreta-block/best_oriented_alone_rate
  beside:
    UGE's angle less sLORETA2D's, degrees: exp2b/fixed/uge/angle_error_minus_sloreta-block_low > 0

- id: near-and-far
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: For a near and a far source, UGE, unlike the others, comes relatively close to both.
  paper: relatively close
  interpretation: Relatively close is read both ways, as closer than the others and as within twice the tolerance. The placement is ours.
  checks:
    closer than every other method: exp2c/fixed/uge/closest_alone_rate or exp2c/random/uge/closest_alone_rate
    both within 0.3 radii: exp2c/fixed/uge/both_close_rate or exp2c/random/uge/both_close_rate
  beside:
    median error at the near source, radii: exp2c/fixed/uge/dipole_error_1_median
    at the far one: exp2c/fixed/uge/dipole_error_2_median

- id: linear-methods-merge
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: For a near and a far source, most methods give two sources close to each other.
  paper: most methods, UGE excepted
  interpretation: Close is read as under half of the true distance. The placement is ours.
  checks:
    at least two of the three linear methods: exp2c/fixed/data/most_linear_merged_rate or exp2c/random/data/most_linear_merged_rate
  beside:
    MNE: exp2c/fixed/mne/merged_rate
    sLORETA: exp2c/fixed/sloreta/merged_rate
    sLORETA2D: exp2c/fixed/sloreta-block/merged_rate

- id: far-orientation
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: Although it misplaces the far source, sLORETA2D gets its orientation nearly exactly.
  paper: nearly exact
  interpretation: *fit
  checks:
    within 10 degrees: exp2c/fixed/sloreta-block/second_oriented_rate or exp2c/random/sloreta-block/second_oriented_rate
  beside:
    median angle, degrees: exp2c/fixed/sloreta-block/angle_error_2_median

- id: near-and-far-scores
  kind: picture
  basis: ours
  place: Section 6.2, Figure 8 C
  statement: UGE scores above 0.8 at both sources; sLORETA almost 0.9 at the near one and above 0.6 at the far one.
  paper: 0.8 and 0.8; 0.9 and 0.6
  interpretation: The score at a source is the highest within the tolerance, and almost 0.9 is above 0.8. The placement is ours.
  checks:
    UGE: exp2c/fixed/uge/scores_high_rate or exp2c/random/uge/scores_high_rate
    sLORETA: exp2c/fixed/sloreta/scores_high_and_fair_rate or exp2c/random/sloreta/scores_high_and_fair_rate
  beside:
    UGE's median score at the far source: exp2c/fixed/uge/score_at_source_2_median
    sLORETA's: exp2c/fixed/sloreta/score_at_source_2_median

- id: head-one-region
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: In the head, both sLORETA variants give one continuous region over the two sources.
  paper: no separate clusters
  interpretation: &saddle Two blobs are separate if the score between them falls below half of the weaker. A region covers a source if it scores at least ½ there. The placement is ours.
  checks:
    sLORETA: exp3/fixed/sloreta/one_region_rate or exp3/random/sloreta/one_region_rate
    sLORETA3D: exp3/fixed/sloreta-block/one_region_rate or exp3/random/sloreta-block/one_region_rate
  beside:
    sLORETA's median score between the sources, over the weaker's: exp3/fixed/sloreta/saddle_median
    its median score at the deep source: exp3/fixed/sloreta/score_at_source_2_median

- id: head-deep-score
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: sLORETA3D scores a little higher than sLORETA next to the deep source.
  paper: appears slightly higher
  interpretation: *placement
  checks:
    higher: exp3/fixed/sloreta-block/higher_at_second_rate or exp3/random/sloreta-block/higher_at_second_rate

- id: head-two-blobs
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: UGE gives separate blobs at the superficial source and near the deep one.
  paper: separate blobs
  interpretation: *saddle
  checks:
    two blobs: exp3/fixed/uge/two_blobs_rate or exp3/random/uge/two_blobs_rate

- id: uge-more-accurate
  kind: result
  basis: ours
  place: Section 7, Figure 9
  statement: For two sources in the head, UGE is more accurate and clearer than both sLORETA variants.
  paper: more accurate, with no numbers printed
  interpretation: The placement is ours. The paper does not say how its two clusters are found; one rule serves all methods here.
  checks:
    DLE less sLORETA's, mm: exp3/fixed/uge/dle_minus_sloreta_high < 0
    DLE less sLORETA3D's: exp3/fixed/uge/dle_minus_sloreta-block_high < 0
    EMD less sLORETA's: exp3/fixed/uge/emd_minus_sloreta_high < 0
    EMD less sLORETA3D's: exp3/fixed/uge/emd_minus_sloreta-block_high < 0
    DLE less sLORETA's, random sources: exp3/random/uge/dle_minus_sloreta_high < 0
    DLE less sLORETA3D's, random sources: exp3/random/uge/dle_minus_sloreta-block_high < 0
    EMD less sLORETA's, random sources: exp3/random/uge/emd_minus_sloreta_high < 0
    EMD less sLORETA3D's, random sources: exp3/random/uge/emd_minus_sloreta-block_high < 0

- id: sloreta-is-a-dipole-scan
  kind: theorem
  basis: printed
  place: Section 7
  statement: Block sLORETA picks the position that a least-squares dipole scan picks.
  paper: equivalent, by a cited result
  checks:
    share of noisy draws that agree: theorems/theorem2.1/check/equals_dipole_scan_rate == 1

- id: fit-has-no-depth-bias
  kind: theorem
  basis: printed
  place: Section 7
  statement: A least-squares fit in the metric of the data's covariance has no depth bias.
  paper: none
  interpretation: Block sLORETA is that fit. No bias is read as a median below the grid's spacing, 0.05 radii, for sources all over the disk.
  checks:
    shallowest fifth: -0.05 < exp2-bias/random/sloreta-block/bin1_depth_bias_median < 0.05
    deepest fifth: -0.05 < exp2-bias/random/sloreta-block/bin5_depth_bias_median < 0.05

- id: explains-electrode-studies
  kind: conjecture
  basis: printed
  place: Section 7
  statement: The trade-off between sensors and SNR could explain why studies disagree on the number of EEG electrodes.
  paper: offered as a conjecture
  not_testable: It needs the recordings of those studies.

- id: svd-is-more-accurate
  kind: conjecture
  basis: printed
  place: Section 7
  statement: For sparse solvers, an unbiased system matrix could be numerically more accurate than reweighting step by step.
  paper: offered as a conjecture
  not_testable: The paper names no algorithm or problem to compare on.
