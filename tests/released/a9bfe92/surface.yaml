# What commit a9bfe92 released; of the metrics, those that it added. Nothing here may be removed or renamed.
python: [Estimate, InputError, Source, __version__, estimate]
fields:
  Estimate: [method, score, scale, probability, sources, goodness_of_fit, info, positions, frame, epoch_times]
  Source: [index, position, moment, region, time_course, mni, label, areas]
estimate: [gain, data, method, n_sources, max_sources, head_error, noise_std, noise_cov, noise_percent,
  positions, electrodes, reference, time, window, baseline, epoch, condition, n_averages, unit, channels,
  exclude, n_components, columns, fixed, prior_variance, lambda2, seed]
commands:
  list:
    --config: {values: 1}
  run:
    ARGUMENT: {values: -1, required: true}
    --cores: {values: 1}
    --quick: {values: 0}
    --config: {values: 1}
    --set: {values: 1, multiple: true}
    --results: {values: 1}
    --head: {values: 1}
    --profile: {values: 1}
    --dry-run: {values: 0}
  claims:
    --results: {values: 1}
    --details: {values: 0}
  check:
    ARGUMENT: {values: -1}
    --results: {values: 1}
    --preset:
      values: 1
      choices: [quick, full]
    --baselines: {values: 1}
    --update: {values: 0}
  init:
    ARGUMENT: {values: 1, required: true}
    --force: {values: 0}
  estimate:
    --data: {values: 1, required: true}
    --leadfield: {values: 1}
    --out: {values: 1, required: true}
    --method: {values: 1}
    --sources: {values: 1}
    --max-sources: {values: 1}
    --head-error:
      values: 1
      choices: [none, individual, template]
    --electrodes: {values: 1}
    --noise-std: {values: 1}
    --noise-cov: {values: 1}
    --noise-percent: {values: 1}
    --averages: {values: 1}
    --time: {values: 1}
    --window: {values: 2}
    --baseline: {values: 2}
    --epoch: {values: 2}
    --condition: {values: 1}
    --reference:
      values: 1
      choices: [average, none]
    --unit:
      values: 1
      choices: [V, mV, uV]
    --exclude: {values: 1, multiple: true}
    --channels: {values: 1}
    --positions: {values: 1}
    --components: {values: 1}
    --columns:
      values: 1
      choices: [interleaved, blocked]
    --fixed: {values: 0}
    --prior-variance: {values: 1}
    --lambda2: {values: 1}
    --seed: {values: 1}
    --force: {values: 0}
  leadfield:
    --head: {values: 1, required: true}
    --electrodes: {values: 1}
    --out: {values: 1, required: true}
    --positions: {values: 1}
    --n-positions: {values: 1}
    --nodes: {values: 1}
    --tags: {values: 1, multiple: true}
    --conductivity: {values: 1, multiple: true}
    --seed: {values: 1}
    --force: {values: 0}
  reconstruct:
    --samples: {values: 1, required: true}
    --mask: {values: 1}
    --method:
      values: 1
      choices: [stvsb, tv, uge, ec, uge-printed, ec-printed]
    --out: {values: 1, required: true}
    --noise-std: {values: 1}
    --noise-percent: {values: 1}
    --correlation-length: {values: 1}
    --palette: {values: 1}
    --set: {values: 1, multiple: true}
    --layout:
      values: 1
      choices: [centred, unshifted]
    --mask-layout:
      values: 1
      choices: [centred, unshifted]
    --norm:
      values: 1
      choices: [ortho, backward, forward]
    --origin:
      values: 1
      choices: [corner, centre]
    --order:
      values: 1
      choices: [rows, columns]
    --samples-name: {values: 1}
    --mask-name: {values: 1}
    --seed: {values: 1}
    --force: {values: 0}
  bench:
    ARGUMENT:
      values: -1
      choices: [scan, sources, calibration, head-error, bare, tv, leadfield, real, empty]
    --head: {values: 1}
    --out: {values: 1}
    --quick: {values: 0}
    --seed: {values: 1}
    --force: {values: 0}
config_keys:
  Top level: [format_version, seed, experiments, figures.NAME.draw, figures.NAME.experiments]
  images: [title, sweep, methods, repeats, draws_per_job, cases.NAME.stvsb.iterations, cases.NAME.stvsb.data_weight,
    cases.NAME.stvsb.split_weight, cases.NAME.stvsb.damping, cases.NAME.tv.iterations, cases.NAME.tv.weight,
    cases.NAME.uge.windows, cases.NAME.uge.window_size, cases.NAME.uge.iterations, cases.NAME.uge.outside,
    cases.NAME.uge.weight, cases.NAME.uge.non_negative, cases.NAME.ec.windows, cases.NAME.ec.window_size,
    cases.NAME.ec.iterations, cases.NAME.ec.outside, cases.NAME.ec.weight, cases.NAME.ec.palette, cases.NAME.ec.attraction,
    cases.NAME.uge-printed.windows, cases.NAME.uge-printed.window_size, cases.NAME.uge-printed.iterations,
    cases.NAME.uge-printed.weight, cases.NAME.ec-printed.windows, cases.NAME.ec-printed.window_size, cases.NAME.ec-printed.iterations,
    cases.NAME.ec-printed.weight, cases.NAME.ec-printed.palette, cases.NAME.ec-printed.attraction, cases.NAME.size,
    cases.NAME.lines, cases.NAME.noise.percent, cases.NAME.noise.scale, cases.NAME.noise.correlation_length,
    cases.NAME.pictured]
  disk: [title, sweep, methods, sources.0.position, sources.0.subject_position, sources.0.orientation,
    sources.0.depth, noise.percent, noise.scale, prior_variance, repeats, random_repeats, fewer_draws,
    min_separation, tolerance, draws_per_job, model.n_sensors, model.n_positions, model.max_radius, model.rings,
    model.forward_rings]
  head: [title, sweep, methods, sources.0.position, sources.0.subject_position, sources.0.orientation,
    sources.0.depth, noise.percent, noise.scale, prior_variance, repeats, random_repeats, fewer_draws,
    min_separation, tolerance, draws_per_job, model.head, model.n_nodes, model.n_positions, model.conductivities.scalp,
    model.conductivities.skull, model.conductivities.csf, model.conductivities.brain, data_heads.NAME.skull_factor,
    data_heads.NAME.electrode_shift]
  depth: [title, sweep, model.n_sensors, model.n_positions, model.max_radius, model.rings, model.forward_rings,
    tolerance, noise_percents, repeats]
  snr: [title, sweep, model.n_sensors, model.n_positions, model.max_radius, model.rings, model.forward_rings,
    tolerance, sensor_counts, parameter_counts, max_snr, measured_snrs, repeats]
  theorems: [title, sweep, repeats, samples]
drawings: [images, curves, probability_map, probability_snr, dipoles, score_maps, slices, mismatch, spread,
  bias, sweep]
figures: [fig1_phantom_22_lines, fig2_errors_22_lines, fig3_phantom_320_lines, fig4_errors_320_lines,
  fig5_probability_map, fig6_probability_snr, fig7_disk_dipoles, fig8_disk_scores, fig9_head]
claims: [scalar-recovery, quotient-is-biased, theorem-2.1, theorem-3.1, prime-fourier, overlap-is-undecidable,
  lemma-3.2, corollary-3.3, equal-strengths, standard-normal, uniform-column, theorem-4.1, definition-4.3,
  lemma-4.4, theorem-4.5, snr-equation, depth-free, phantom-not-sparse, seven-colours, line-counts, lines-give-uniqueness,
  lines-are-needed, fourier-is-unbiased, stvsb-22, uge-22, ec-22, dark-grey, ec-misses-light-grey, stvsb-is-sharper,
  stvsb-keeps-noise, settles-by-500, unsettled-at-10, ec-320-near-perfect, ec-320-at-30, ec-worst-when-correlated,
  more-lines, bayes-beats-stvsb-320, probability-falls-with-depth, probability-falls-quickly, found-deep-at-15,
  more-parameters-need-snr, crossing-one-parameter, crossing-three-parameters, fewer-sensors, sharp-threshold,
  deep-source-order, uge-nearest-point, depth-bias, deep-source-scores, sloreta-misses-pair, others-find-pair,
  pair-orientation, near-and-far, linear-methods-merge, far-orientation, near-and-far-scores, head-one-region,
  head-deep-score, head-two-blobs, uge-more-accurate, sloreta-is-a-dipole-scan, fit-has-no-depth-bias,
  explains-electrode-studies, svd-is-more-accurate]
claim_fields: [id, statement, paper, place, interpretation, kind, basis, same_flaw_as, measured, verdict,
  checks, across, repaired, completed, beside, remark]
metrics:
  exp1a/iid30/stvsb: &id002 [dark_grey_to_peak_median, too_dark_rate, dark_grey_right_rate, light_grey_missing_rate,
    rebuilds_noise_rate, nearly_perfect_rate, errs_at_edges_rate]
  exp1a/iid30/tv: &id001 [dark_grey_to_peak_median, too_dark_rate, dark_grey_right_rate, light_grey_missing_rate,
    rebuilds_noise_rate, nearly_perfect_rate, errs_at_edges_rate, less_dark_rate, blurrier_rate, keeps_less_noise_rate]
  exp1a/iid30/uge: *id001
  exp1a/iid30/ec: *id001
  exp1a/iid30/uge-printed: &id003 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, second_half_change_median, settled_at_median, noise_retained_median, dark_grey_median,
    dark_grey_to_peak_median, light_grey_contrast_median, edge_contrast_median, edge_error_share_median,
    relative_error_minus_stvsb_median, relative_error_minus_stvsb_low, relative_error_minus_stvsb_high,
    relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high, relative_error_minus_uge_median,
    relative_error_minus_uge_low, relative_error_minus_uge_high, relative_error_minus_ec_median, relative_error_minus_ec_low,
    relative_error_minus_ec_high, too_dark_rate, dark_grey_right_rate, light_grey_missing_rate, rebuilds_noise_rate,
    nearly_perfect_rate, errs_at_edges_rate, unsettled_rate, less_dark_rate, blurrier_rate, keeps_less_noise_rate]
  exp1a/iid30/ec-printed: &id004 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, second_half_change_median, settled_at_median, noise_retained_median, dark_grey_median,
    dark_grey_to_peak_median, light_grey_contrast_median, edge_contrast_median, edge_error_share_median,
    relative_error_minus_stvsb_median, relative_error_minus_stvsb_low, relative_error_minus_stvsb_high,
    relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high, relative_error_minus_uge_median,
    relative_error_minus_uge_low, relative_error_minus_uge_high, relative_error_minus_ec_median, relative_error_minus_ec_low,
    relative_error_minus_ec_high, relative_error_minus_uge-printed_median, relative_error_minus_uge-printed_low,
    relative_error_minus_uge-printed_high, too_dark_rate, dark_grey_right_rate, light_grey_missing_rate,
    rebuilds_noise_rate, nearly_perfect_rate, errs_at_edges_rate, unsettled_rate, less_dark_rate, blurrier_rate,
    keeps_less_noise_rate]
  exp1a/iid30/data: &id005 [n_draws]
  exp1b/correlated30/stvsb: *id002
  exp1b/correlated30/tv: *id001
  exp1b/correlated30/uge: *id001
  exp1b/correlated30/ec: *id001
  exp1b/correlated30/uge-printed: *id003
  exp1b/correlated30/ec-printed: *id004
  exp1b/correlated30/data: *id005
  exp1b/correlated30-length1/stvsb: &id006 [relative_error, relative_error_median, relative_error_low,
    relative_error_high, late_change_median, noise_retained_median, dark_grey_median, dark_grey_to_peak_median,
    light_grey_contrast_median, edge_contrast_median, edge_error_share_median, too_dark_rate, dark_grey_right_rate,
    light_grey_missing_rate, rebuilds_noise_rate, nearly_perfect_rate, errs_at_edges_rate]
  exp1b/correlated30-length1/tv: &id007 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, dark_grey_to_peak_median, light_grey_contrast_median,
    edge_contrast_median, edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low,
    relative_error_minus_stvsb_high, too_dark_rate, dark_grey_right_rate, light_grey_missing_rate, rebuilds_noise_rate,
    nearly_perfect_rate, errs_at_edges_rate, less_dark_rate, blurrier_rate, keeps_less_noise_rate]
  exp1b/correlated30-length1/uge: &id008 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, dark_grey_to_peak_median, light_grey_contrast_median,
    edge_contrast_median, edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low,
    relative_error_minus_stvsb_high, relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high,
    too_dark_rate, dark_grey_right_rate, light_grey_missing_rate, rebuilds_noise_rate, nearly_perfect_rate,
    errs_at_edges_rate, less_dark_rate, blurrier_rate, keeps_less_noise_rate]
  exp1b/correlated30-length1/ec: &id009 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, dark_grey_to_peak_median, light_grey_contrast_median,
    edge_contrast_median, edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low,
    relative_error_minus_stvsb_high, relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high,
    relative_error_minus_uge_median, relative_error_minus_uge_low, relative_error_minus_uge_high, too_dark_rate,
    dark_grey_right_rate, light_grey_missing_rate, rebuilds_noise_rate, nearly_perfect_rate, errs_at_edges_rate,
    less_dark_rate, blurrier_rate, keeps_less_noise_rate]
  exp1b/correlated30-length1/uge-printed: *id003
  exp1b/correlated30-length1/ec-printed: *id004
  exp1b/correlated30-length1/data: *id005
  exp1b/correlated30-length8/stvsb: *id006
  exp1b/correlated30-length8/tv: *id007
  exp1b/correlated30-length8/uge: *id008
  exp1b/correlated30-length8/ec: *id009
  exp1b/correlated30-length8/uge-printed: *id003
  exp1b/correlated30-length8/ec-printed: *id004
  exp1b/correlated30-length8/data: *id005
  exp1b/correlated30-length20/stvsb: *id006
  exp1b/correlated30-length20/tv: *id007
  exp1b/correlated30-length20/uge: *id008
  exp1b/correlated30-length20/ec: *id009
  exp1b/correlated30-length20/uge-printed: *id003
  exp1b/correlated30-length20/ec-printed: *id004
  exp1b/correlated30-length20/data: *id005
  exp1b/correlated30-full-window/stvsb: *id006
  exp1b/correlated30-full-window/tv: *id007
  exp1b/correlated30-full-window/uge: *id008
  exp1b/correlated30-full-window/ec: *id009
  exp1b/correlated30-full-window/uge-printed: *id003
  exp1b/correlated30-full-window/ec-printed: *id004
  exp1b/correlated30-full-window/data: *id005
  exp1c/iid10/stvsb: *id002
  exp1c/iid10/tv: *id001
  exp1c/iid10/uge: *id001
  exp1c/iid10/ec: *id001
  exp1c/iid10/uge-printed: *id003
  exp1c/iid10/ec-printed: *id004
  exp1c/iid10/data: *id005
  exp1c/iid30/stvsb: *id002
  exp1c/iid30/tv: *id001
  exp1c/iid30/uge: *id001
  exp1c/iid30/ec: *id001
  exp1c/iid30/uge-printed: *id003
  exp1c/iid30/ec-printed: *id004
  exp1c/iid30/data: *id005
  exp1c/correlated30/stvsb: *id002
  exp1c/correlated30/tv: *id001
  exp1c/correlated30/uge: *id001
  exp1c/correlated30/ec: *id001
  exp1c/correlated30/uge-printed: *id003
  exp1c/correlated30/ec-printed: *id004
  exp1c/correlated30/data: *id005
  exp1c/correlated30-length1/stvsb: *id006
  exp1c/correlated30-length1/tv: *id007
  exp1c/correlated30-length1/uge: *id008
  exp1c/correlated30-length1/ec: *id009
  exp1c/correlated30-length1/uge-printed: *id003
  exp1c/correlated30-length1/ec-printed: *id004
  exp1c/correlated30-length1/data: *id005
  exp1c/correlated30-length8/stvsb: *id006
  exp1c/correlated30-length8/tv: *id007
  exp1c/correlated30-length8/uge: *id008
  exp1c/correlated30-length8/ec: *id009
  exp1c/correlated30-length8/uge-printed: *id003
  exp1c/correlated30-length8/ec-printed: *id004
  exp1c/correlated30-length8/data: *id005
  exp1c/correlated30-length20/stvsb: *id006
  exp1c/correlated30-length20/tv: *id007
  exp1c/correlated30-length20/uge: *id008
  exp1c/correlated30-length20/ec: *id009
  exp1c/correlated30-length20/uge-printed: *id003
  exp1c/correlated30-length20/ec-printed: *id004
  exp1c/correlated30-length20/data: *id005
  exp1c/correlated30-full-window/stvsb: *id006
  exp1c/correlated30-full-window/tv: *id007
  exp1c/correlated30-full-window/uge: *id008
  exp1c/correlated30-full-window/ec: *id009
  exp1c/correlated30-full-window/uge-printed: *id003
  exp1c/correlated30-full-window/ec-printed: *id004
  exp1c/correlated30-full-window/data: *id005
  exp2-bias/fixed/mne: &id010 [outward_shift_median, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, closest_linear_rate, closest_linear_alone_rate, at_sensors_rate,
    superficial_elsewhere_rate, scores_high_rate]
  exp2-bias/fixed/sloreta: *id010
  exp2-bias/fixed/sloreta-block: *id010
  exp2-bias/fixed/uge: &id011 [outward_shift_median, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, at_sensors_rate, superficial_elsewhere_rate, scores_high_rate]
  exp2-bias/random/mne: *id010
  exp2-bias/random/sloreta: *id010
  exp2-bias/random/sloreta-block: *id010
  exp2-bias/random/uge: *id011
  exp2-depth/noise5/formula: &id012 [deepest_sure]
  exp2-depth/noise5/uge-exact: *id012
  exp2-depth/noise5/uge-near: *id012
  exp2-depth/noise5/formula-least-visible: &id013 [mean_probability, upper_half_probability, lower_half_probability,
    area_below_half, area_above_0.95, area_in_transition, area_short_of_formula, deepest_sure]
  exp2-depth/noise5/uge-exact-least-visible: *id013
  exp2-depth/noise5/uge-near-least-visible: *id013
  exp2-depth/noise15/formula: *id012
  exp2-depth/noise15/uge-exact: *id012
  exp2-depth/noise15/uge-near: *id012
  exp2-depth/noise15/formula-least-visible: *id013
  exp2-depth/noise15/uge-exact-least-visible: *id013
  exp2-depth/noise15/uge-near-least-visible: *id013
  exp2-snr/orthogonal-d3/uge: &id014 [most_over_fewest_lead]
  exp2-snr/orthogonal-d1/uge: *id014
  exp2-snr/disk-exact/uge: *id014
  exp2-snr/disk-near/uge: [most_over_fewest_lead, snr1.05_depth_gap, snr1.1_depth_gap, snr1.2_depth_gap,
    snr1.4_depth_gap, snr1.7_depth_gap, snr2_depth_gap, snr3_depth_gap, snr5_depth_gap, snr10_depth_gap,
    snr30_depth_gap, snr100_depth_gap, snr400_depth_gap, snr2000_depth_gap]
  exp2a/fixed/mne: *id010
  exp2a/fixed/sloreta: *id010
  exp2a/fixed/sloreta-block: *id010
  exp2a/fixed/uge: *id011
  exp2a/fixed/uge-bayes: [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high, depth_median,
    depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate,
    outward_shift_median, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low,
    dle_minus_uge_high, dipole_error_minus_uge_median, dipole_error_minus_uge_low, dipole_error_minus_uge_high,
    angle_error_minus_uge_median, angle_error_minus_uge_low, angle_error_minus_uge_high, emd_minus_uge_median,
    emd_minus_uge_low, emd_minus_uge_high, n_draws]
  exp2a/random/mne: *id010
  exp2a/random/sloreta: *id010
  exp2a/random/sloreta-block: *id010
  exp2a/random/uge: *id011
  exp2a/random/uge-bayes: [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low, dipole_error_high,
    angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median, score_at_source_median,
    emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, outward_shift_median, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median,
    emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median, dle_minus_sloreta-block_low,
    dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median, dipole_error_minus_sloreta-block_low,
    dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median, angle_error_minus_sloreta-block_low,
    angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median, emd_minus_sloreta-block_low,
    emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low, dle_minus_uge_high, dipole_error_minus_uge_median,
    dipole_error_minus_uge_low, dipole_error_minus_uge_high, angle_error_minus_uge_median, angle_error_minus_uge_low,
    angle_error_minus_uge_high, emd_minus_uge_median, emd_minus_uge_low, emd_minus_uge_high, n_draws,
    bin1_depth_median, bin1_depth_bias_median, bin1_depth_bias_low, bin1_depth_bias_high, bin2_depth_median,
    bin2_depth_bias_median, bin2_depth_bias_low, bin2_depth_bias_high, bin3_depth_median, bin3_depth_bias_median,
    bin3_depth_bias_low, bin3_depth_bias_high, bin4_depth_median, bin4_depth_bias_median, bin4_depth_bias_low,
    bin4_depth_bias_high, bin5_depth_median, bin5_depth_bias_median, bin5_depth_bias_low, bin5_depth_bias_high]
  exp2b/fixed/mne: &id015 [top_scores_found_rate, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, closest_linear_rate, closest_linear_alone_rate, both_close_rate,
    merged_rate, second_oriented_rate, scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate]
  exp2b/fixed/sloreta: &id016 [top_scores_found_rate, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, closest_linear_rate, closest_linear_alone_rate, both_close_rate,
    merged_rate, second_oriented_rate, scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate,
    misses_unlike_block_rate]
  exp2b/fixed/sloreta-block: &id017 [top_scores_found_rate, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, closest_linear_rate, closest_linear_alone_rate, both_close_rate,
    merged_rate, second_oriented_rate, scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate,
    higher_at_second_rate]
  exp2b/fixed/uge: &id018 [top_scores_found_rate, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, both_close_rate, merged_rate, second_oriented_rate,
    scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate]
  exp2b/fixed/uge-bayes: &id020 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median,
    angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median,
    emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median, dle_minus_sloreta-block_low,
    dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median, dipole_error_minus_sloreta-block_low,
    dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median, angle_error_minus_sloreta-block_low,
    angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median, emd_minus_sloreta-block_low,
    emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low, dle_minus_uge_high, dipole_error_minus_uge_median,
    dipole_error_minus_uge_low, dipole_error_minus_uge_high, angle_error_minus_uge_median, angle_error_minus_uge_low,
    angle_error_minus_uge_high, emd_minus_uge_median, emd_minus_uge_low, emd_minus_uge_high, n_draws]
  exp2b/fixed/data: &id019 [most_linear_merged_rate]
  exp2b/random/mne: *id015
  exp2b/random/sloreta: *id016
  exp2b/random/sloreta-block: *id017
  exp2b/random/uge: *id018
  exp2b/random/uge-bayes: &id021 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median,
    emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median, dle_minus_sloreta-block_low,
    dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median, dipole_error_minus_sloreta-block_low,
    dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median, angle_error_minus_sloreta-block_low,
    angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median, emd_minus_sloreta-block_low,
    emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low, dle_minus_uge_high, dipole_error_minus_uge_median,
    dipole_error_minus_uge_low, dipole_error_minus_uge_high, angle_error_minus_uge_median, angle_error_minus_uge_low,
    angle_error_minus_uge_high, emd_minus_uge_median, emd_minus_uge_low, emd_minus_uge_high, n_draws]
  exp2b/random/data: *id019
  exp2c/fixed/mne: *id015
  exp2c/fixed/sloreta: *id016
  exp2c/fixed/sloreta-block: *id017
  exp2c/fixed/uge: *id018
  exp2c/fixed/uge-bayes: *id020
  exp2c/fixed/data: *id019
  exp2c/random/mne: *id015
  exp2c/random/sloreta: *id016
  exp2c/random/sloreta-block: *id017
  exp2c/random/uge: *id018
  exp2c/random/uge-bayes: *id021
  exp2c/random/data: *id019
  exp3/fixed/sloreta: *id016
  exp3/fixed/sloreta-block: *id017
  exp3/fixed/uge: *id018
  exp3/fixed/uge-bayes: [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high, depth_median,
    depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate,
    dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low,
    dle_minus_uge_high, dipole_error_minus_uge_median, dipole_error_minus_uge_low, dipole_error_minus_uge_high,
    angle_error_minus_uge_median, angle_error_minus_uge_low, angle_error_minus_uge_high, emd_minus_uge_median,
    emd_minus_uge_low, emd_minus_uge_high, n_draws]
  exp3/fixed/data: *id019
  exp3/random/sloreta: *id016
  exp3/random/sloreta-block: *id017
  exp3/random/uge: *id018
  exp3/random/uge-bayes: [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low, dipole_error_high,
    angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median, score_at_source_median,
    emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median,
    dipole_error_2_median, angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median,
    depth_bias_1_median, depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    top_scores_found_rate, saddle_median, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high,
    dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median,
    emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median, dle_minus_sloreta-block_low,
    dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median, dipole_error_minus_sloreta-block_low,
    dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median, angle_error_minus_sloreta-block_low,
    angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median, emd_minus_sloreta-block_low,
    emd_minus_sloreta-block_high, dle_minus_uge_median, dle_minus_uge_low, dle_minus_uge_high, dipole_error_minus_uge_median,
    dipole_error_minus_uge_low, dipole_error_minus_uge_high, angle_error_minus_uge_median, angle_error_minus_uge_low,
    angle_error_minus_uge_high, emd_minus_uge_median, emd_minus_uge_low, emd_minus_uge_high, n_draws]
  exp3/random/data: *id019
  exp3-mismatch/ICBM152 template/model: [n_sensors, n_positions, n_nodes, n_elements, n_leaks]
  exp3-mismatch/fixed;exact/sloreta: &id022 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, well_oriented_rate,
    closest_rate, closest_alone_rate, best_oriented_rate, best_oriented_alone_rate, closest_linear_rate,
    closest_linear_alone_rate, both_close_rate, merged_rate, second_oriented_rate, scores_high_rate, scores_high_and_fair_rate,
    one_region_rate, two_blobs_rate, misses_unlike_block_rate]
  exp3-mismatch/fixed;exact/sloreta-block: &id023 [dle_median, dle_low, dle_high, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median,
    depth_bias_median, score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate,
    dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    well_oriented_rate, closest_rate, closest_alone_rate, best_oriented_rate, best_oriented_alone_rate,
    closest_linear_rate, closest_linear_alone_rate, both_close_rate, merged_rate, second_oriented_rate,
    scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate, higher_at_second_rate]
  exp3-mismatch/fixed;exact/uge: &id024 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, top_scores_found_rate, saddle_median, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high, well_oriented_rate, closest_rate, closest_alone_rate,
    best_oriented_rate, best_oriented_alone_rate, both_close_rate, merged_rate, second_oriented_rate,
    scores_high_rate, scores_high_and_fair_rate, one_region_rate, two_blobs_rate]
  exp3-mismatch/fixed;exact/data: &id025 [n_draws, most_linear_merged_rate]
  exp3-mismatch/random;exact/sloreta: *id022
  exp3-mismatch/random;exact/sloreta-block: *id023
  exp3-mismatch/random;exact/uge: *id024
  exp3-mismatch/random;exact/data: *id025
  exp3-mismatch/fixed;skull-half/sloreta: *id022
  exp3-mismatch/fixed;skull-half/sloreta-block: *id023
  exp3-mismatch/fixed;skull-half/uge: *id024
  exp3-mismatch/fixed;skull-half/data: *id025
  exp3-mismatch/random;skull-half/sloreta: *id022
  exp3-mismatch/random;skull-half/sloreta-block: *id023
  exp3-mismatch/random;skull-half/uge: *id024
  exp3-mismatch/random;skull-half/data: *id025
  exp3-mismatch/fixed;skull-double/sloreta: *id022
  exp3-mismatch/fixed;skull-double/sloreta-block: *id023
  exp3-mismatch/fixed;skull-double/uge: *id024
  exp3-mismatch/fixed;skull-double/data: *id025
  exp3-mismatch/random;skull-double/sloreta: *id022
  exp3-mismatch/random;skull-double/sloreta-block: *id023
  exp3-mismatch/random;skull-double/uge: *id024
  exp3-mismatch/random;skull-double/data: *id025
  exp3-mismatch/fixed;electrodes/sloreta: *id022
  exp3-mismatch/fixed;electrodes/sloreta-block: *id023
  exp3-mismatch/fixed;electrodes/uge: *id024
  exp3-mismatch/fixed;electrodes/data: *id025
  exp3-mismatch/random;electrodes/sloreta: *id022
  exp3-mismatch/random;electrodes/sloreta-block: *id023
  exp3-mismatch/random;electrodes/uge: *id024
  exp3-mismatch/random;electrodes/data: *id025
  exp3-mismatch/fixed;both-half/sloreta: *id022
  exp3-mismatch/fixed;both-half/sloreta-block: *id023
  exp3-mismatch/fixed;both-half/uge: *id024
  exp3-mismatch/fixed;both-half/data: *id025
  exp3-mismatch/random;both-half/sloreta: *id022
  exp3-mismatch/random;both-half/sloreta-block: *id023
  exp3-mismatch/random;both-half/uge: *id024
  exp3-mismatch/random;both-half/data: *id025
  exp3-mismatch/fixed;both-double/sloreta: *id022
  exp3-mismatch/fixed;both-double/sloreta-block: *id023
  exp3-mismatch/fixed;both-double/uge: *id024
  exp3-mismatch/fixed;both-double/data: *id025
  exp3-mismatch/random;both-double/sloreta: *id022
  exp3-mismatch/random;both-double/sloreta-block: *id023
  exp3-mismatch/random;both-double/uge: *id024
  exp3-mismatch/random;both-double/data: *id025
  theorems/theorem3.1/check: [shared_direction_split_rate, spark_unique_rate, beyond_spark_unique_rate]
  theorems/lemma3.2/check: &id026 [scalar_margin]
  theorems/corollary3.3/check: *id026
  theorems/section3/check: [equal_strengths_exact_rate]
  theorems/orientation/check: [true_share_along_weakest, found_share_along_weakest]
  theorems/depth/check: [strongest_rate, weakest_rate, gap]
  theorems/phantom/check: [noiseless_error_320, null_image_masks, twin_image_pixels]
