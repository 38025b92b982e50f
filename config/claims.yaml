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
# example       the counter-example, written out; tests/pipeline/experiments checks each
# across        repeats the checks that have a $name for each value of something the paper leaves open
# readings      repeats the checks with each reading's methods; the best reading gives the verdict
# repaired      what can be said instead, with its own checks
# same_flaw_as  the place of a theorem that fails for the same reason, so that the flaw counts once
# completed     repeats the checks with our methods in place of the printed ones
# beside        numbers that are shown, and decide nothing
#
# How the paper's wording became numbers (for pictures, see repro_pipeline/experiments/remarks.py):
#   "about x", "stabilises at x"    within 20 % of x; a count or a share stated in digits, within 5 %
#   "finds", "at"                   within the experiment's tolerance
#   "nearly perfect"                a relative error of at most 0.03
#   "almost correct" direction      within 15 degrees; "nearly exact", within 10
#   a formula equals a frequency    within 0.02

- id: scalar-recovery
  kind: erratum
  basis: printed
  place: Section 2
  statement: With one parameter per source and no noise, the highest standardised score and a fit there give the source exactly.
  paper: the maximum of the signed score
  example: Take L = C = I in two dimensions, and x = (−1, 0). The scores are −1/√2 and 0, so the maximum is at the empty position.
  checks:
    share found, sources of either sign: theorems/section2/check/signed_found_rate == 1
  repaired:
    statement: The maximum is that of the score's absolute value.
    checks:
      share recovered: theorems/section2/check/exact_rate == 1

- id: quotient-is-biased
  kind: theorem
  basis: printed
  place: Section 2
  statement: Maximising the standardised quotient over orientations gives a biased orientation.
  paper: biased, as it depends on the singular values
  interpretation: We take the sentence as its argument means it, that the singular values favour some directions. Under noise they do. Without noise they cancel, and the orientation is exact.
  checks:
    share along the least visible direction at 30 % noise, against the truth's: theorems/orientation/check/found_share_along_weakest > 1.05 * theorems/orientation/check/true_share_along_weakest
  beside:
    mean angle to the true orientation without noise, degrees: theorems/theorem2.1/check/quotient_angle_mean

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
  example: Take the columns e₁, e₂, e₃, e₄ and u = (3e₁ + 4e₂)/5. The rank is 4, so the theorem allows two sources. But 3e₁ + 8e₂ = 5u + 4e₂.
  checks:
    solutions of the example: theorems/theorem3.1/check/example_solutions == 1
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
  statement: Where the signals of two sources overlap, there may be no way to share the overlap out, so a solution is not always unique.
  paper: no way to decide, if the signals are not orthogonal
  interpretation: The sentence argues that a solution is not always unique, and we judge that. It is so if the two signal spaces share a direction. If they are merely not orthogonal, least squares splits the overlap.
  checks:
    share split exactly, with a shared direction: theorems/theorem3.1/check/shared_direction_split_rate == 0
  beside:
    the same, if merely not orthogonal: theorems/theorem3.1/check/overlap_split_rate

- id: lemma-3.2
  kind: theorem
  basis: printed
  place: Lemma 3.2
  statement: With known strength ratios and a coherence within the bound, the constrained problem gives the sources exactly.
  paper: always, for any d and any ratios with ρ_ij = 1/ρ_ji
  interpretation: ρ̂ is taken over distinct positions, or it would always be 1. The bound is on columns, which for d > 1 does not keep two blocks apart. And nothing printed ties the ratios to one strength per position.
  example: >-
    For d = 2, take orthonormal s₁, s₂, p₁, p₂, q₁, q₂. For k = 1, 2, position k has the columns
    (3s_k + 4p_k)/5 and (4s_k − 3p_k)/5, and position k + 2 the same with q_k. The strengths are
    1, 0.3, 0.3² and 0.3³. The coherence is 0.64, under the bound of 0.824. Yet the weights (30, 40)
    and (9, 12) give 50s₁ + 15s₂ on positions 1 and 2, and on positions 3 and 4 too.
    For d = 1, take u₁ = (1, 0), u₂ = (3, 4)/5 and u₃ = (−3, 4)/5, with ρ₂₁ = ρ₃₂ = 1/5 and ρ₃₁ = 5/31.
    The coherence is 0.6, under the bound of 0.921. Yet 25u₁ + 5u₂ = 31u₁ + 5u₃.
  checks:
    solutions of the example with d = 2: theorems/lemma3.2/check/example_solutions == 1
    of that with d = 1: theorems/lemma3.2/check/free_ratio_solutions == 1
  repaired:
    statement: It holds if d = 1 and the ratios come from strengths, ρ_ij = a_i / a_j. We searched supports, signs and a grid of ratios; that is no proof.
    checks:
      least coherence of an ambiguous model, less the bound: theorems/lemma3.2/check/scalar_margin > 0
      share exact, random problems with 2 rows and 4 columns: theorems/lemma3.2/check/generic_exact_rate == 1
  beside:
    coherence against the bound, d = 2: theorems/lemma3.2/check/example_coherence <= theorems/lemma3.2/check/example_bound
    d = 1: theorems/lemma3.2/check/free_ratio_coherence <= theorems/lemma3.2/check/free_ratio_bound

- id: corollary-3.3
  kind: theorem
  basis: printed
  place: Corollary 3.3
  statement: With known ratios, three or more sources are given exactly if the coherence is within the corollary's bound.
  paper: always, for w in ℝⁿ and any ratios with ρ_ji = 1/ρ_ij
  interpretation: Its minimum is over ℝⁿ, so d is 1. The text around it speaks of strengths, so the missing condition is surely meant.
  same_flaw_as: Lemma 3.2
  example: >-
    Take u₁ = (1, 0, 0), u₂ = (3, 4, 0)/5, u₃ = (3, 0, 4)/5, u₄ = (−3, 4, 0)/5 and u₅ = (−3, 0, 4)/5.
    Then 125u₁ + 25u₂ + 5u₃ = 161u₁ + 25u₄ + 5u₅. Let ρ_ij be the ratios in these two sums, and 1/5
    between u₂ or u₃ and u₄ or u₅. So ρ̂ = 1/5, and the coherence of 3/5 is under the bound of 21/29.
  checks:
    solutions of the example: theorems/corollary3.3/check/free_ratio_solutions == 1
  repaired:
    statement: It holds if the ratios come from strengths. We searched as for the lemma, with three sources.
    checks:
      least coherence of an ambiguous model, less the bound: theorems/corollary3.3/check/scalar_margin > 0
      share exact, random problems with 3 rows and 6 columns: theorems/corollary3.3/check/generic_exact_rate == 1
  beside:
    the example's coherence, against the bound: theorems/corollary3.3/check/free_ratio_coherence <= theorems/corollary3.3/check/free_ratio_bound
    solutions of the lemma's example with d = 2, for three sources: theorems/corollary3.3/check/example_solutions
    its coherence, against the bound: theorems/corollary3.3/check/example_coherence <= theorems/corollary3.3/check/example_bound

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

- id: strength-from-signal
  kind: theorem
  basis: printed
  place: Section 3
  statement: A source's strength follows from its signal's, ‖T⁻¹w‖ = |S|⁻¹‖w‖, so equal strengths fix the ratios.
  paper: equality, for any d
  interpretation: The paper does not define |S|. The example holds for any number that depends on S alone.
  example: Take S = diag(2, 1) and V = I. Both w = (1, 0) and w = (0, 1) have norm 1, but ‖T⁻¹w‖ is 1/2 for the first and 1 for the second.
  checks:
    largest ‖T⁻¹w‖ over the least, for unit w: theorems/strength/check/example_largest_over_least < 1.000001
  repaired:
    statement: It holds for d = 1. Otherwise ‖T⁻¹w‖ lies between ‖w‖ over the largest singular value and ‖w‖ over the least.
    checks:
      largest over least, d = 1: theorems/strength/check/scalar_largest_over_least < 1.000001
      largest excess over that range, d = 3: theorems/strength/check/excess_over_range < 1e-9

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
  paper: uniform, at any level of noise
  interpretation: It fails only under strong noise. As the noise vanishes, Σ^(-1/2) L of a square L becomes orthogonal.
  example: >-
    Take the columns (1, 0, 0), (0, 1, 0) and (0, 24, 7)/25 for L, with P = I/2 and C = I − LLᵀ/2,
    which is noise of 100 %. Then Σ = I. The last two columns look alike and share their wins, so the
    first wins 1 − (arccos 0.98 + arccos 0.02)/π = 0.44 of the draws, not 1/3.
  checks:
    the first column's share in the example, at 100 % noise: 0.313 < theorems/section4/check/example_first_share < 0.353
  repaired:
    statement: It holds if the model is orthogonal, as it becomes when the noise is weak. At 5 % noise the effect is gone in our test.
    checks:
      relative unevenness, orthogonal: theorems/section4/check/orthogonal_unevenness < 0.1
      columns that lean one way, at 5 % noise: theorems/section4/check/unevenness_at_5_percent < 0.1
  beside:
    the same columns under strong noise: theorems/section4/check/invertible_unevenness
    that noise, in % of the signal: theorems/section4/check/invertible_noise_percent

- id: theorem-4.1
  kind: theorem
  basis: printed
  place: Theorem 4.1
  statement: Under noise the Bayesian mixture does not give the strengths of several sources exactly.
  paper: not possible
  interpretation: Any estimate from noisy data is inexact, so we ask more. The error must stay as large as the noise makes it for least squares on the true set, and must vanish without noise. The proof's further claim is judged apart.
  checks:
    squared error over that of least squares: theorems/theorem4.1/check/error_over_least_squares > 0.5
    share exact without noise: theorems/theorem4.1/check/noiseless_exact_rate == 1
  beside:
    share exact under noise: theorems/theorem4.1/check/exact_rate

- id: set-cannot-be-found
  kind: theorem
  basis: printed
  place: Theorem 4.1, proof
  statement: Under noise another set of positions always fits better, so the right set cannot be concluded.
  paper: impossible
  interpretation: The model weighs sets of N positions only. The proof's better set has no such limit.
  example: Take U = I in three dimensions, N = 2, w = (10, 5, 0) and the noise (0, 0, 1), which is orthogonal to the sources as in the proof. The true pair leaves a squared residual of 1, and the other two leave 25 and 100.
  checks:
    share of noisy draws in which the true set fits best: theorems/theorem4.1/check/right_set_rate < 0.02
  repaired:
    statement: A larger set always fits better, so the fit cannot tell N. Given N, the right set is never certain, but can be very likely.
    checks:
      share in which a larger set fits better: theorems/theorem4.1/check/larger_set_fits_better_rate == 1
      share of right sets, for strong sources: theorems/theorem4.1/check/right_set_rate > 0.95

- id: definition-4.3
  kind: erratum
  basis: printed
  place: Definition 4.3
  statement: The series from j = 1 is the noncentral F distribution function.
  paper: a sum from j = 1
  example: For λ = 0 every term from j = 1 on is zero, so the printed sum is 0 for every x.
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
  example: >-
    The proof asks the source to beat the sum of all other scores, where it need only beat the largest.
    Take U = I in three dimensions and one source. The formula is 1 − exp(−λ/4)/√2, which falls to
    0.29 as the source fades, though a blind guess is right with 1/3. With 16 sensors and λ = 16 it
    gives 0.56, where the rate is 0.96.
  checks:
    largest gap to the rate of success: theorems/lemma4.4/check/largest_gap_to_success < 0.02
  repaired:
    statement: The formula understates success. For one source it is a lower bound, and the exact rate is one integral, which we give.
    checks:
      largest gap to the event in the proof: theorems/lemma4.4/check/largest_gap_to_event < 0.02
      largest excess over the rate of success: theorems/lemma4.4/check/largest_excess_over_success < 0.02
      our integral's largest gap to that rate: theorems/lemma4.4/check/integral_gap_to_success < 0.02

- id: theorem-4.5
  kind: theorem
  basis: printed
  place: Theorem 4.5
  statement: The formula gives the probability that the Bayesian estimate reconstructs weakly, with the strengths in the right order.
  paper: equality, for any model
  interpretation: *noncentrality
  example: >-
    Take the columns u₁ = (1, 0, 0), u₂ = (0, 1, 0) and u₃ = (0, 24, 7)/25, and the signal 6u₂ under unit
    noise. The formula is 1 − √(2/3) exp(−6) = 0.998. But u₃ wins if the noise along u₃ − u₂ exceeds half
    the distance from 6u₂ to 6u₃, that is 3√2/5 = 0.85. So the rate is Φ(0.85) = 0.80. Nor does the formula see
    the order: for orthogonal sources of 20.2 and 20 it is 1.00, but the order is right with Φ(0.2/√2) = 0.56.
  checks:
    rate of success in the example, against the formula: theorems/theorem4.5/check/example_rate >= 0.98 * theorems/theorem4.5/check/example_formula
    right order of two close strengths: theorems/theorem4.5/check/close_pair_order_rate >= 0.98 * theorems/theorem4.5/check/close_pair_formula
  repaired:
    statement: The formula overstates success where positions look alike, so it is no bound. For one source, the pairwise errors bound the rate, and UGE's noiseless weights predict it.
    checks:
      most that a measured rate lies outside our bounds: theorems/bounds/check/largest_violation < 0.02
      our prediction's mean gap, disk, exact point: exp2-snr/disk-exact/predicted/mean_gap <= 0.1
      within the tolerance: exp2-snr/disk-near/predicted/mean_gap <= 0.1
  beside:
    the formula's largest excess over the rate on the disk: exp2-snr/disk-exact/formula-printed/largest_excess
    its largest shortfall on an orthogonal model, where it is a lower bound: theorems/theorem4.5/check/largest_gap_to_success
    median distance between our bounds, on a coarse disk: theorems/bounds/check/median_width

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
  same_flaw_as: Theorem 4.5
  example: In the example of Theorem 4.5, the signals 6u₁ and 6u₂ have the same SNR. The first is found with 1.00 and the second, which has a look-alike as deep positions do, with 0.80.
  checks:
    largest gap in near hits between the halves of the disk: exp2-snr/disk-near/uge/largest_depth_gap < 0.1
  repaired:
    statement: At a given SNR, success does not depend on how strongly a position is seen, if the model is orthogonal.
    checks:
      gap between two columns whose gains differ a hundredfold: theorems/depth/check/gap < 0.02
  beside:
    the gap on the disk at an SNR of 400: exp2-snr/disk-near/uge/snr400_depth_gap
    found in the head at an SNR of 3, cortical: exp3-sensors/cortical-snr/uge/m76_snr3_rate
    deep: exp3-sensors/deep-snr/uge/m76_snr3_rate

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
  example: Its levels are 0, 0.1, 0.2, 0.3, 0.4 and 1.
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
  statement: Without noise, 320 lines are enough to reconstruct the phantom exactly.
  paper: the condition for unique reconstruction is met
  interpretation: The paper speaks of the phantom, so we judge that. Theorem 3.1 does not guarantee it. A comb of frequencies fits between the lines however we draw them, and its positive and negative parts are two other images, sparser than the phantom, with the same samples.
  checks:
    STVSB's error: theorems/phantom/check/noiseless_error_320 < 1e-5
  beside:
    pixels of two such images: theorems/phantom/check/twin_image_pixels
    of the phantom: theorems/phantom/check/lit_pixels
    masks tried: theorems/phantom/check/null_image_masks
    largest difference between the two images' samples: theorems/phantom/check/null_image_signal

- id: lemma-covers-phantom
  kind: theorem
  basis: printed
  place: Section 5.1
  statement: Lemma 3.2 applies to the phantom, and gives reason to expect a nearly perfect image.
  paper: applying the said lemma
  interpretation: We judge only whether the lemma's conditions are met. The image itself is judged in Section 6.1.
  example: The lemma allows at most √3 + 1 < 3 sources, and the phantom has 27,409. Pixels of one grey also make ρ̂ = 1, at which the lemma and its corollary ask for a coherence below zero.
  checks:
    pixels, against the most sources that the lemma allows: theorems/phantom/check/lit_pixels <= theorems/lemma3.2/check/most_sources
  repaired:
    statement: The lemma is an analogy here. Knowing the ratios does lower the error.
    checks:
      error with the ratios and without, 320 lines and 10 % noise: exp1c/iid10/ec-printed/relative_error_median < exp1c/iid10/uge-printed/relative_error_median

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
      # No 96² window holds the head, which leaves a black band if all outside it is zero.
      2 px with a full window: {case: correlated30-full-window}
  readings: &readings
    running mean with shrinkage in EC: {uge-printed: uge-mean, ec-printed: ec-mean-shrink}
    running mean: {uge-printed: uge-mean, ec-printed: ec-mean}
    shrinkage left in: {uge-printed: uge-shrink, ec-printed: ec-shrink}
    zero outside the window: {}

- id: uge-22
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 2
  statement: With 22 lines and 30 % noise, UGE's error is a little below 0.4.
  paper: slightly below 0.4, with neither panel named
  interpretation: &image-uge The text leaves open how a window's partial image is made and how they are combined, so we try several readings, which docs/images.md defines. All but the literal one clip at zero, and their weights were chosen to come near the paper's curves.
  checks:
    independent noise: 0.32 <= exp1a/iid30/uge-printed/relative_error_median < 0.4
    correlated noise: 0.32 <= exp1b/$case/uge-printed/relative_error_median < 0.4
  across: *lengths
  readings: *readings
  completed: &ours {uge-printed: uge, ec-printed: ec}

- id: ec-22
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 2
  statement: With 22 lines, EC Bayesian ends with a lower error than STVSB.
  paper: lower than STVSB's 0.3
  interpretation: &image-ec The paper does not say how the known ratios enter. Most of our readings round each partial image to the grey levels. Those with shrinkage keep Split Bregman's step for total variation, where the paper names a Gaussian prior only.
  checks:
    error less STVSB's, independent noise: exp1a/iid30/ec-printed/relative_error_minus_stvsb_high < 0
    error less STVSB's, correlated noise: exp1b/$case/ec-printed/relative_error_minus_stvsb_high < 0
  across: *lengths
  readings: *readings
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
  readings: *readings
  completed: *ours
  beside:
    STVSB's level over the true one: exp1a/iid30/stvsb/dark_grey_median
    the same, scaled to the brightest pixel: exp1a/iid30/stvsb/dark_grey_to_peak_median
    UGE's level, in the running mean: exp1a/iid30/uge-mean/dark_grey_median
    EC Bayesian's, with shrinkage: exp1a/iid30/ec-mean-shrink/dark_grey_median

- id: ec-misses-light-grey
  kind: picture
  basis: calibrated
  place: Section 6.1, Figure 1
  statement: With 22 lines, EC Bayesian misses the lighter grey features.
  paper: all missing
  interpretation: *image-ec
  checks:
    under a quarter of their contrast is kept: exp1a/iid30/ec-printed/light_grey_missing_rate
  readings: *readings
  completed: *ours
  beside:
    median share of the contrast kept, in the running mean with shrinkage: exp1a/iid30/ec-mean-shrink/light_grey_contrast_median
    with zero outside the window: exp1a/iid30/ec-printed/light_grey_contrast_median

- id: noise-is-rebuilt
  kind: result
  basis: calibrated
  place: Sections 6.1 and 7, Figure 1
  statement: With 22 lines and independent noise, STVSB and UGE both rebuild much of the noise, and UGE less of it.
  paper: a notable amount; not as much as STVSB
  interpretation: Notable is at least a quarter of the sampled noise.
  checks:
    share that UGE keeps, below STVSB's: 0.25 <= exp1a/iid30/uge-printed/noise_retained_median < exp1a/iid30/stvsb/noise_retained_median
  readings: *readings
  completed: *ours

- id: stvsb-is-sharper
  kind: picture
  basis: calibrated
  place: Section 6.1, Figure 1
  statement: STVSB keeps sharper edges at the white ellipse than UGE.
  paper: seen in the pictures
  interpretation: *image-uge
  checks:
    UGE keeps less of the step: exp1a/iid30/uge-printed/blurrier_rate
  readings: *readings
  completed: *ours
  beside:
    share of the step that STVSB keeps: exp1a/iid30/stvsb/edge_contrast_median
    that UGE keeps, in the running mean: exp1a/iid30/uge-mean/edge_contrast_median

- id: stvsb-keeps-noise
  kind: picture
  basis: calibrated
  place: Sections 6.1 and 7, Figure 1
  statement: STVSB all but rebuilds correlated noise, and the Bayesian methods keep less of it.
  paper: seen in the pictures
  interpretation: &correlation The paper gives no correlation. Ours is exponential, over a range of lengths. No 96² window holds the head, so we also try windows over the whole image.
  checks:
    STVSB keeps over 80 % of the sampled noise: exp1b/$case/stvsb/rebuilds_noise_rate
    UGE keeps less: exp1b/$case/uge-printed/keeps_less_noise_rate
    EC Bayesian keeps less: exp1b/$case/ec-printed/keeps_less_noise_rate
  across: *lengths
  readings: *readings
  completed: *ours

- id: settles-by-500
  kind: result
  basis: calibrated
  place: Section 6.1, Figures 2 and 4
  statement: At 30 % noise, UGE and EC Bayesian need hundreds of windows to settle, and have settled by 500.
  paper: stabilised around 500
  interpretation: &settled An error has settled once it stays within 5 % of its last value. The running means, which alone still move after 100 windows at 30 % noise, go on to 1,000. Around 500 is later than 100, and no later than 500. We chose the pace of the running mean to match.
  checks:
    UGE, 22 lines: 100 < exp1a/iid30/uge-printed/settled_at_median <= 500
    EC Bayesian, 22 lines: 100 < exp1a/iid30/ec-printed/settled_at_median <= 500
    UGE, 320 lines: 100 < exp1c/iid30/uge-printed/settled_at_median <= 500
    EC Bayesian, 320 lines: 100 < exp1c/iid30/ec-printed/settled_at_median <= 500
    UGE, 22 lines, correlated: 100 < exp1b/correlated30/uge-printed/settled_at_median <= 500
    EC Bayesian, 22 lines, correlated: 100 < exp1b/correlated30/ec-printed/settled_at_median <= 500
    UGE, 320 lines, correlated: 100 < exp1c/correlated30/uge-printed/settled_at_median <= 500
    EC Bayesian, 320 lines, correlated: 100 < exp1c/correlated30/ec-printed/settled_at_median <= 500
  readings: *readings

- id: unsettled-at-10
  kind: picture
  basis: calibrated
  place: Section 6.1, Figure 4
  statement: At 10 % noise, neither UGE nor EC Bayesian has settled within 1,000 windows.
  paper: did not stabilise
  interpretation: *settled
  checks:
    UGE has not settled: exp1c/iid10/uge-printed/unsettled_rate
    EC Bayesian has not: exp1c/iid10/ec-printed/unsettled_rate
  readings: *readings

- id: ec-320-near-perfect
  kind: picture
  basis: calibrated
  place: Section 6.1, Figure 3
  statement: With 320 lines and 10 % noise, EC Bayesian is nearly perfect, and errs at the boundaries.
  paper: nearly perfect
  interpretation: *image-ec
  checks:
    error of at most 0.03: exp1c/iid10/ec-printed/nearly_perfect_rate
    most of the error on boundaries: exp1c/iid10/ec-printed/errs_at_edges_rate
  readings: *readings
  completed: *ours
  beside:
    median error, running mean with shrinkage: exp1c/iid10/ec-mean-shrink/relative_error_median
    with the Gaussian prior instead: exp1c/iid10/ec-mean/relative_error_median

- id: ec-320-at-30
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 4
  statement: With 320 lines and 30 % noise, EC Bayesian's error is higher than at 10 %, but below 0.1.
  paper: less than 0.1
  interpretation: *image-ec
  checks:
    median error, between that at 10 % and 0.1: exp1c/iid10/ec-printed/relative_error_median < exp1c/iid30/ec-printed/relative_error_median < 0.1
  readings: *readings
  completed: *ours

- id: ec-worst-when-correlated
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 3
  statement: With 320 lines, EC Bayesian does worst under correlated noise.
  paper: worst of three
  interpretation: *correlation
  checks:
    median error, against independent noise: exp1c/$case/ec-printed/relative_error_median > exp1c/iid30/ec-printed/relative_error_median
  across: *lengths
  readings: *readings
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
  readings: *readings
  completed: *ours

- id: bayes-beats-stvsb-320
  kind: result
  basis: calibrated
  place: Section 6.1, Figure 4
  statement: With 320 lines, both Bayesian methods end with a lower error than STVSB.
  paper: in all three cases
  interpretation: *image-uge
  checks:
    UGE's error less STVSB's, 10 %: exp1c/iid10/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, 10 %: exp1c/iid10/ec-printed/relative_error_minus_stvsb_high < 0
    UGE, 30 %: exp1c/iid30/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, 30 %: exp1c/iid30/ec-printed/relative_error_minus_stvsb_high < 0
    UGE, correlated: exp1c/$case/uge-printed/relative_error_minus_stvsb_high < 0
    EC Bayesian, correlated: exp1c/$case/ec-printed/relative_error_minus_stvsb_high < 0
  across: *lengths
  readings: *readings
  completed: *ours

- id: probability-falls-with-depth
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: Under one noise level, far sources are less likely to be found, and the doubtful region is markedly smaller at 5 % than at 15 %.
  paper: read from the formula's map
  interpretation: The noise level is a share of the amplitude, or of the power, of the strongest unit source. Doubtful is a probability under ½, and markedly smaller is by at least 20 %.
  checks:
    far half against near half at 15 %: $run/noise15/$formula/lower_half_probability < $run/noise15/$formula/upper_half_probability
    doubtful area at 5 %, against 0.8 of that at 15 %: $run/noise5/$formula/area_below_half < 0.8 * $run/noise15/$formula/area_below_half
  across: &directions
    name: noise reading and source direction
    values:
      amplitude and most visible: {run: exp2-depth, formula: formula, uge: uge-near}
      amplitude and least visible: {run: exp2-depth, formula: formula-least-visible, uge: uge-near-least-visible}
      power and most visible: {run: exp2-depth-power, formula: formula, uge: uge-near}
      power and least visible: {run: exp2-depth-power, formula: formula-least-visible, uge: uge-near-least-visible}
  beside:
    UGE's near hits, far half against near half: $run/noise15/$uge/lower_half_probability < $run/noise15/$uge/upper_half_probability

- id: probability-falls-quickly
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: Once the probability starts to fall, it falls quickly.
  paper: rapidly
  interpretation: Quickly is read as under a quarter of the disk between 0.2 and 0.8.
  checks:
    area in between at 15 %: $run/noise15/$formula/area_in_transition < 0.25
  across: *directions

- id: found-deep-at-15
  kind: result
  basis: printed
  place: Section 6.2, Figure 5
  statement: By the formula, a source is almost sure to be found from fairly deep, even at 15 % noise.
  paper: almost guaranteed, read from the formula's map
  interpretation: Almost sure is read as 0.95, and fairly deep as half a radius from the nearest sensor.
  checks:
    greatest depth at which it is almost sure, radii: $run/noise15/$formula/deepest_sure >= 0.5
  across: *directions
  beside:
    the same for UGE's near hits: $run/noise15/$uge/deepest_sure

- id: more-parameters-need-snr
  kind: result
  basis: printed
  place: Section 6.2, Figure 6
  statement: Three parameters per source need a higher SNR than one.
  paper: read from the curves
  interpretation: The paper's curves are those of F′(d, m − d) at the threshold 2(m − d). But with d degrees of freedom its proof divides the threshold by d, and then the effect reverses, as it does in the printed formula. The conclusion is true of the estimator, by a far smaller margin, on an orthogonal model with as many positions for both.
  checks:
    SNR for a probability of ½ with 16 sensors, as printed: exp2-snr/d3/formula-printed/m16_half_snr > exp2-snr/d1/formula-printed/m16_half_snr
    with the proof's threshold: exp2-snr/d3/formula-proof/m16_half_snr > exp2-snr/d1/formula-proof/m16_half_snr
    SNR at which UGE succeeds with 0.95: exp2-snr/d3/predicted/m16_sure_snr > exp2-snr/d1/predicted/m16_sure_snr
  beside:
    SNR for ½ on the curves that match the figure: exp2-snr/d3/formula-block/m16_half_snr > exp2-snr/d1/formula-block/m16_half_snr
    with the proof's threshold and 128 sensors: exp2-snr/d3/formula-proof/m128_half_snr > exp2-snr/d1/formula-proof/m128_half_snr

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
    statement: The curves that cross at 7.5 are those of F′(d, m − d), at the same threshold. That explains the figure, but does not follow from the proof.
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
    in the head, a smaller cap leads at equal SNR, cortical: exp3-sensors/cortical-snr/uge/fewer_sensors_lead > 0
    at equal SNR, deep: exp3-sensors/deep-snr/uge/fewer_sensors_lead > 0
    at equal noise, cortical: exp3-sensors/cortical-noise/uge/fewer_sensors_lead > 0
    at equal noise, deep: exp3-sensors/deep-noise/uge/fewer_sensors_lead > 0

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
    no method is closer than UGE: exp2a$noise/fixed/uge/closest_rate or exp2a$noise/random/uge/closest_rate
    UGE is closest without a tie: exp2a$noise/fixed/uge/closest_alone_rate or exp2a$noise/random/uge/closest_alone_rate
    sLORETA2D is closer than the other linear methods: exp2a$noise/fixed/sloreta-block/closest_linear_alone_rate or exp2a$noise/random/sloreta-block/closest_linear_alone_rate
  across: &noise
    name: noise reading
    values:
      # "5 % noise" as a share of the signal's RMS, and as Section 6.2 counts it: an SNR of 20.
      amplitude: {noise: ""}
      power: {noise: -power}
  beside:
    UGE's error less sLORETA2D's: exp2a$noise/fixed/uge/dipole_error_minus_sloreta-block_high < 0
    the same for random sources: exp2a$noise/random/uge/dipole_error_minus_sloreta-block_high < 0

- id: uge-nearest-point
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 A
  statement: UGE puts the deep source on the nearest grid point, pointing almost the right way.
  paper: nearest point
  interpretation: The paper gives neither coordinates nor a grid size, and a coarser grid makes this easier.
  checks:
    on the nearest point: exp2a$noise/fixed/uge/nearest_point_rate or exp2a$noise/random/uge/nearest_point_rate
    within 15 degrees: exp2a$noise/fixed/uge/well_oriented_rate or exp2a$noise/random/uge/well_oriented_rate
  across: *noise

- id: depth-bias
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 A
  statement: MNE puts the deep source at the sensors. sLORETA's estimate is superficial too, but not near them.
  paper: seen in the picture
  interpretation: Superficial is read as nearer to the rim than the source, by more than the tolerance. The placement is ours.
  checks:
    MNE at the sensors: exp2a$noise/fixed/mne/at_sensors_rate or exp2a$noise/random/mne/at_sensors_rate
    sLORETA superficial, away from them: exp2a$noise/fixed/sloreta/superficial_elsewhere_rate or exp2a$noise/random/sloreta/superficial_elsewhere_rate
  across: *noise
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
    sLORETA: exp2a$noise/fixed/sloreta/scores_high_rate or exp2a$noise/random/sloreta/scores_high_rate
    sLORETA2D: exp2a$noise/fixed/sloreta-block/scores_high_rate or exp2a$noise/random/sloreta-block/scores_high_rate
  across: *noise
  beside:
    sLORETA's median score: exp2a$noise/fixed/sloreta/score_at_source_median

- id: sloreta-misses-pair
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: Unlike those of sLORETA2D, sLORETA's dipoles miss one of two superficial sources, though its map shows the other to the eye.
  paper: seen in the pictures
  interpretation: The paper does not say how it takes two dipoles from a map. We try the two highest scores and the two highest local maxima, and count a draw if either rule shows the remark.
  checks:
    sLORETA misses one and sLORETA2D does not: exp2b$noise/fixed/sloreta/misses_unlike_block_rate or exp2b$noise/random/sloreta/misses_unlike_block_rate
    sLORETA's map peaks at both: exp2b$noise/fixed/sloreta/all_found_rate or exp2b$noise/random/sloreta/all_found_rate
  across: *noise
  beside:
    sLORETA's two highest scores find both: exp2b$noise/fixed/sloreta/top_scores_found_rate
    sLORETA2D's do: exp2b$noise/fixed/sloreta-block/top_scores_found_rate

- id: others-find-pair
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: MNE, sLORETA2D and UGE find both superficial sources.
  paper: only sLORETA fails
  interpretation: &peaks Dipoles of the linear methods are the highest local maxima of their maps. The placement is ours.
  checks:
    MNE: exp2b$noise/fixed/mne/all_found_rate or exp2b$noise/random/mne/all_found_rate
    sLORETA2D: exp2b$noise/fixed/sloreta-block/all_found_rate or exp2b$noise/random/sloreta-block/all_found_rate
    UGE: exp2b$noise/fixed/uge/all_found_rate or exp2b$noise/random/uge/all_found_rate
  across: *noise

- id: pair-orientation
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 B
  statement: For the superficial pair, sLORETA2D gives the best orientations.
  paper: best of four
  interpretation: &fit Every method's moments are a least-squares fit at its positions, so methods on the same points tie. The placement is ours.
  checks:
    no method does better: exp2b$noise/fixed/sloreta-block/best_oriented_rate or exp2b$noise/random/sloreta-block/best_oriented_rate
    it is best without a tie: exp2b$noise/fixed/sloreta-block/best_oriented_alone_rate or exp2b$noise/random/sloreta-block/best_oriented_alone_rate
  across: *noise
  beside:
    UGE's angle less sLORETA2D's, degrees: exp2b$noise/fixed/uge/angle_error_minus_sloreta-block_low > 0

- id: near-and-far
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: For a near and a far source, UGE, unlike the others, comes relatively close to both.
  paper: relatively close
  interpretation: Relatively close is read both ways, as closer than the others and as within twice the tolerance. The placement is ours.
  checks:
    closer than every other method: exp2c$noise/fixed/uge/closest_alone_rate or exp2c$noise/random/uge/closest_alone_rate
    both within 0.3 radii: exp2c$noise/fixed/uge/both_close_rate or exp2c$noise/random/uge/both_close_rate
  across: *noise
  beside:
    median error at the near source, radii: exp2c$noise/fixed/uge/dipole_error_1_median
    at the far one: exp2c$noise/fixed/uge/dipole_error_2_median

- id: linear-methods-merge
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: For a near and a far source, most methods give two sources close to each other.
  paper: most methods, UGE excepted
  interpretation: Close is read as under half of the true distance. The placement is ours.
  checks:
    at least two of the three linear methods: exp2c$noise/fixed/data/most_linear_merged_rate or exp2c$noise/random/data/most_linear_merged_rate
  across: *noise
  beside:
    MNE: exp2c$noise/fixed/mne/merged_rate
    sLORETA: exp2c$noise/fixed/sloreta/merged_rate
    sLORETA2D: exp2c$noise/fixed/sloreta-block/merged_rate

- id: far-orientation
  kind: picture
  basis: ours
  place: Section 6.2, Figure 7 C
  statement: Although it misplaces the far source, sLORETA2D gets its orientation nearly exactly.
  paper: nearly exact
  interpretation: *fit
  checks:
    within 10 degrees: exp2c$noise/fixed/sloreta-block/second_oriented_rate or exp2c$noise/random/sloreta-block/second_oriented_rate
  across: *noise
  beside:
    median angle, degrees: exp2c$noise/fixed/sloreta-block/angle_error_2_median

- id: near-and-far-scores
  kind: picture
  basis: ours
  place: Section 6.2, Figure 8 C
  statement: UGE scores above 0.8 at both sources; sLORETA almost 0.9 at the near one and above 0.6 at the far one.
  paper: 0.8 and 0.8; 0.9 and 0.6
  interpretation: The score at a source is the highest within the tolerance, and almost 0.9 is above 0.8. More noise does not explain UGE's low score. It broadens the far source, which lowers each point's share. The placement is ours.
  checks:
    UGE: exp2c$noise/fixed/uge/scores_high_rate or exp2c$noise/random/uge/scores_high_rate
    sLORETA: exp2c$noise/fixed/sloreta/scores_high_and_fair_rate or exp2c$noise/random/sloreta/scores_high_and_fair_rate
  across: *noise
  beside:
    UGE's median score at the far source: exp2c$noise/fixed/uge/score_at_source_2_median
    sLORETA's: exp2c$noise/fixed/sloreta/score_at_source_2_median

- id: head-one-region
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: In the head, both sLORETA variants give one continuous region over the two sources.
  paper: no separate clusters
  interpretation: &saddle Two blobs are separate if the score between them falls below half of the weaker. A region covers a source if it scores at least ½ there. The placement is ours.
  checks:
    sLORETA: exp3$noise/fixed/sloreta/one_region_rate or exp3$noise/random/sloreta/one_region_rate
    sLORETA3D: exp3$noise/fixed/sloreta-block/one_region_rate or exp3$noise/random/sloreta-block/one_region_rate
  across: *noise
  beside:
    sLORETA's median score between the sources, over the weaker's: exp3$noise/fixed/sloreta/saddle_median
    its median score at the deep source: exp3$noise/fixed/sloreta/score_at_source_2_median

- id: head-deep-score
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: sLORETA3D scores a little higher than sLORETA next to the deep source.
  paper: appears slightly higher
  interpretation: *placement
  checks:
    higher: exp3$noise/fixed/sloreta-block/higher_at_second_rate or exp3$noise/random/sloreta-block/higher_at_second_rate
  across: *noise

- id: head-two-blobs
  kind: picture
  basis: ours
  place: Section 6.3, Figure 9
  statement: UGE gives separate blobs at the superficial source and near the deep one.
  paper: separate blobs
  interpretation: *saddle
  checks:
    two blobs: exp3$noise/fixed/uge/two_blobs_rate or exp3$noise/random/uge/two_blobs_rate
  across: *noise

- id: uge-more-accurate
  kind: result
  basis: ours
  place: Section 7, Figure 9
  statement: For two sources in the head, UGE is more accurate and clearer than both sLORETA variants.
  paper: more accurate, with no numbers printed
  interpretation: The placement is ours. The paper does not say how its two clusters are found; one rule serves all methods here.
  checks:
    DLE less sLORETA's, mm: exp3$noise/fixed/uge/dle_minus_sloreta_high < 0
    DLE less sLORETA3D's: exp3$noise/fixed/uge/dle_minus_sloreta-block_high < 0
    EMD less sLORETA's: exp3$noise/fixed/uge/emd_minus_sloreta_high < 0
    EMD less sLORETA3D's: exp3$noise/fixed/uge/emd_minus_sloreta-block_high < 0
    DLE less sLORETA's, random sources: exp3$noise/random/uge/dle_minus_sloreta_high < 0
    DLE less sLORETA3D's, random sources: exp3$noise/random/uge/dle_minus_sloreta-block_high < 0
    EMD less sLORETA's, random sources: exp3$noise/random/uge/emd_minus_sloreta_high < 0
    EMD less sLORETA3D's, random sources: exp3$noise/random/uge/emd_minus_sloreta-block_high < 0
  across: *noise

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
  interpretation: Block sLORETA is that fit. No bias is read as a median below the grid's spacing, 0.05 radii, for sources all over the disk, under noise of 5 % in amplitude.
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
