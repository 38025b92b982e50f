# What commit 3470330 released. Nothing here may be removed or renamed.
python: [Estimate, InputError, Source, __version__, estimate]
fields:
  Estimate: [method, score, scale, probability, sources, goodness_of_fit, info]
  Source: [index, position, moment, region]
estimate: [gain, data, method, n_sources, noise_std, noise_cov, noise_percent, positions, reference,
  time, window, baseline, condition, n_averages, unit, channels, exclude, n_components, columns, fixed,
  prior_variance, lambda2, seed]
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
    --leadfield: {values: 1, required: true}
    --data: {values: 1, required: true}
    --out: {values: 1, required: true}
    --method: {values: 1}
    --sources: {values: 1}
    --noise-std: {values: 1}
    --noise-cov: {values: 1}
    --noise-percent: {values: 1}
    --averages: {values: 1}
    --time: {values: 1}
    --window: {values: 2}
    --baseline: {values: 2}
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
    --electrodes: {values: 1, required: true}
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
      choices: [stvsb, tv, uge, ec]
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
      choices: [scan, sources, calibration, tv, leadfield]
    --out: {values: 1}
    --quick: {values: 0}
    --seed: {values: 1}
    --force: {values: 0}
config_keys:
  Top level: [format_version, seed, experiments, figures.NAME.draw, figures.NAME.experiments]
  images: [title, sweep, methods, repeats, draws_per_job, cases.NAME.size, cases.NAME.lines, cases.NAME.noise.percent,
    cases.NAME.noise.scale, cases.NAME.noise.correlation_length, cases.NAME.stvsb.iterations, cases.NAME.stvsb.data_weight,
    cases.NAME.stvsb.split_weight, cases.NAME.stvsb.damping, cases.NAME.tv.iterations, cases.NAME.tv.weight,
    cases.NAME.uge.windows, cases.NAME.uge.window_size, cases.NAME.uge.iterations, cases.NAME.uge.outside,
    cases.NAME.uge.weight, cases.NAME.uge.non_negative, cases.NAME.ec.windows, cases.NAME.ec.window_size,
    cases.NAME.ec.iterations, cases.NAME.ec.outside, cases.NAME.ec.weight, cases.NAME.ec.palette,
    cases.NAME.ec.attraction]
  disk: [title, sweep, methods, sources.0.position, sources.0.subject_position, sources.0.orientation,
    sources.0.depth, noise.percent, noise.scale, prior_variance, repeats, random_repeats, min_separation,
    tolerance, draws_per_job, model.n_sensors, model.n_positions, model.max_radius, model.rings, model.forward_rings]
  head: [title, sweep, methods, sources.0.position, sources.0.subject_position, sources.0.orientation,
    sources.0.depth, noise.percent, noise.scale, prior_variance, repeats, random_repeats, min_separation,
    tolerance, draws_per_job, model.head, model.n_nodes, model.n_positions, model.conductivities.scalp,
    model.conductivities.skull, model.conductivities.csf, model.conductivities.brain]
  depth: [title, sweep, model.n_sensors, model.n_positions, model.max_radius, model.rings, model.forward_rings,
    tolerance, noise_percents, repeats]
  snr: [title, sweep, model.n_sensors, model.n_positions, model.max_radius, model.rings, model.forward_rings,
    tolerance, sensor_counts, parameter_counts, max_snr, measured_snrs, repeats]
  theorems: [title, sweep, repeats, samples]
drawings: [images, curves, probability_map, probability_snr, dipoles, score_maps, slices, spread,
  bias, sweep]
figures: [fig1_phantom_22_lines, fig2_errors_22_lines, fig3_phantom_320_lines, fig4_errors_320_lines,
  fig5_probability_map, fig6_probability_snr, fig7_disk_dipoles, fig8_disk_scores, fig9_head]
claims: [scalar-recovery, quotient-is-biased, theorem-2.1, theorem-3.1, prime-fourier, overlap-is-undecidable,
  lemma-3.2, corollary-3.3, equal-strengths, standard-normal, uniform-column, theorem-4.1, definition-4.3,
  lemma-4.4, theorem-4.5, snr-equation, depth-free, phantom-not-sparse, seven-colours, line-counts,
  lines-give-uniqueness, lines-are-needed, fourier-is-unbiased, stvsb-22, uge-22, ec-22, dark-grey,
  ec-misses-light-grey, stvsb-is-sharper, stvsb-keeps-noise, settles-by-500, unsettled-at-10, ec-320-near-perfect,
  ec-320-at-30, ec-worst-when-correlated, more-lines, bayes-beats-stvsb-320, probability-falls-with-depth,
  probability-falls-quickly, found-deep-at-15, more-parameters-need-snr, crossing-one-parameter, crossing-three-parameters,
  fewer-sensors, sharp-threshold, deep-source-order, uge-nearest-point, depth-bias, deep-source-scores,
  sloreta-misses-pair, others-find-pair, pair-orientation, near-and-far, linear-methods-merge, far-orientation,
  near-and-far-scores, head-one-region, head-deep-score, head-two-blobs, uge-more-accurate, sloreta-is-a-dipole-scan,
  fit-has-no-depth-bias, explains-electrode-studies, svd-is-more-accurate]
claim_fields: [id, statement, paper, place, interpretation, measured, verdict, checks]
metrics:
  exp1a/iid30/stvsb: &id001 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, light_grey_contrast_median, edge_contrast_median,
    edge_error_share_median]
  exp1a/iid30/tv: &id002 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, light_grey_contrast_median, edge_contrast_median,
    edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low, relative_error_minus_stvsb_high]
  exp1a/iid30/uge: &id003 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, light_grey_contrast_median, edge_contrast_median,
    edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low, relative_error_minus_stvsb_high,
    relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high]
  exp1a/iid30/ec: &id004 [relative_error, relative_error_median, relative_error_low, relative_error_high,
    late_change_median, noise_retained_median, dark_grey_median, light_grey_contrast_median, edge_contrast_median,
    edge_error_share_median, relative_error_minus_stvsb_median, relative_error_minus_stvsb_low, relative_error_minus_stvsb_high,
    relative_error_minus_tv_median, relative_error_minus_tv_low, relative_error_minus_tv_high, relative_error_minus_uge_median,
    relative_error_minus_uge_low, relative_error_minus_uge_high]
  exp1b/correlated30/stvsb: *id001
  exp1b/correlated30/tv: *id002
  exp1b/correlated30/uge: *id003
  exp1b/correlated30/ec: *id004
  exp1c/iid10/stvsb: *id001
  exp1c/iid10/tv: *id002
  exp1c/iid10/uge: *id003
  exp1c/iid10/ec: *id004
  exp1c/iid30/stvsb: *id001
  exp1c/iid30/tv: *id002
  exp1c/iid30/uge: *id003
  exp1c/iid30/ec: *id004
  exp1c/correlated30/stvsb: *id001
  exp1c/correlated30/tv: *id002
  exp1c/correlated30/uge: *id003
  exp1c/correlated30/ec: *id004
  exp2-bias/disk/model: &id010 [n_sensors, n_positions]
  exp2-bias/fixed/mne: &id011 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate]
  exp2-bias/fixed/sloreta: &id012 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high]
  exp2-bias/fixed/sloreta-block: &id013 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high]
  exp2-bias/fixed/uge: &id014 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high]
  exp2-bias/fixed/data: &id005 [n_draws]
  exp2-bias/random/mne: &id015 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, bin1_depth_median,
    bin1_depth_bias_median, bin1_depth_bias_low, bin1_depth_bias_high, bin2_depth_median, bin2_depth_bias_median,
    bin2_depth_bias_low, bin2_depth_bias_high, bin3_depth_median, bin3_depth_bias_median, bin3_depth_bias_low,
    bin3_depth_bias_high, bin4_depth_median, bin4_depth_bias_median, bin4_depth_bias_low, bin4_depth_bias_high,
    bin5_depth_median, bin5_depth_bias_median, bin5_depth_bias_low, bin5_depth_bias_high]
  exp2-bias/random/sloreta: &id016 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, bin1_depth_median, bin1_depth_bias_median,
    bin1_depth_bias_low, bin1_depth_bias_high, bin2_depth_median, bin2_depth_bias_median, bin2_depth_bias_low,
    bin2_depth_bias_high, bin3_depth_median, bin3_depth_bias_median, bin3_depth_bias_low, bin3_depth_bias_high,
    bin4_depth_median, bin4_depth_bias_median, bin4_depth_bias_low, bin4_depth_bias_high, bin5_depth_median,
    bin5_depth_bias_median, bin5_depth_bias_low, bin5_depth_bias_high]
  exp2-bias/random/sloreta-block: &id017 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high, bin1_depth_median, bin1_depth_bias_median,
    bin1_depth_bias_low, bin1_depth_bias_high, bin2_depth_median, bin2_depth_bias_median, bin2_depth_bias_low,
    bin2_depth_bias_high, bin3_depth_median, bin3_depth_bias_median, bin3_depth_bias_low, bin3_depth_bias_high,
    bin4_depth_median, bin4_depth_bias_median, bin4_depth_bias_low, bin4_depth_bias_high, bin5_depth_median,
    bin5_depth_bias_median, bin5_depth_bias_low, bin5_depth_bias_high]
  exp2-bias/random/uge: &id018 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_minus_mne_median,
    dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low,
    dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high,
    emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median,
    dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high, bin1_depth_median, bin1_depth_bias_median,
    bin1_depth_bias_low, bin1_depth_bias_high, bin2_depth_median, bin2_depth_bias_median, bin2_depth_bias_low,
    bin2_depth_bias_high, bin3_depth_median, bin3_depth_bias_median, bin3_depth_bias_low, bin3_depth_bias_high,
    bin4_depth_median, bin4_depth_bias_median, bin4_depth_bias_low, bin4_depth_bias_high, bin5_depth_median,
    bin5_depth_bias_median, bin5_depth_bias_low, bin5_depth_bias_high]
  exp2-bias/random/data: *id005
  exp2-depth/noise5/formula: &id006 [mean_probability, upper_half_probability, lower_half_probability,
    area_below_half, area_above_0.95, area_in_transition, area_short_of_formula]
  exp2-depth/noise5/uge-exact: *id006
  exp2-depth/noise5/uge-near: *id006
  exp2-depth/noise15/formula: *id006
  exp2-depth/noise15/uge-exact: *id006
  exp2-depth/noise15/uge-near: *id006
  exp2-snr/d3/formula-printed: &id007 [crossing_snr, fewest_over_most_lead, m16_half_snr, m16_rise_ratio,
    m32_half_snr, m32_rise_ratio, m64_half_snr, m64_rise_ratio, m128_half_snr, m128_rise_ratio]
  exp2-snr/d3/formula-block: *id007
  exp2-snr/orthogonal-d3/formula-printed: &id008 [largest_excess]
  exp2-snr/orthogonal-d3/uge: &id009 [m16_snr1.05_rate, m16_snr1.1_rate, m16_snr1.2_rate, m16_snr1.4_rate,
    m16_snr1.7_rate, m16_snr2_rate, m16_snr3_rate, m16_snr5_rate, m16_snr10_rate, m16_snr30_rate,
    m16_snr100_rate, m16_snr400_rate, m16_snr2000_rate, m32_snr1.05_rate, m32_snr1.1_rate, m32_snr1.2_rate,
    m32_snr1.4_rate, m32_snr1.7_rate, m32_snr2_rate, m32_snr3_rate, m32_snr5_rate, m32_snr10_rate,
    m32_snr30_rate, m32_snr100_rate, m32_snr400_rate, m32_snr2000_rate, m64_snr1.05_rate, m64_snr1.1_rate,
    m64_snr1.2_rate, m64_snr1.4_rate, m64_snr1.7_rate, m64_snr2_rate, m64_snr3_rate, m64_snr5_rate,
    m64_snr10_rate, m64_snr30_rate, m64_snr100_rate, m64_snr400_rate, m64_snr2000_rate, m128_snr1.05_rate,
    m128_snr1.1_rate, m128_snr1.2_rate, m128_snr1.4_rate, m128_snr1.7_rate, m128_snr2_rate, m128_snr3_rate,
    m128_snr5_rate, m128_snr10_rate, m128_snr30_rate, m128_snr100_rate, m128_snr400_rate, m128_snr2000_rate,
    fewer_sensors_lead, fewest_over_most_lead]
  exp2-snr/d1/formula-printed: *id007
  exp2-snr/d1/formula-block: *id007
  exp2-snr/orthogonal-d1/formula-printed: *id008
  exp2-snr/orthogonal-d1/uge: *id009
  exp2-snr/disk-exact/uge: *id009
  exp2-snr/disk-exact/formula-printed: *id008
  exp2-snr/disk-near/uge: [m16_snr1.05_rate, m16_snr1.1_rate, m16_snr1.2_rate, m16_snr1.4_rate, m16_snr1.7_rate,
    m16_snr2_rate, m16_snr3_rate, m16_snr5_rate, m16_snr10_rate, m16_snr30_rate, m16_snr100_rate,
    m16_snr400_rate, m16_snr2000_rate, m32_snr1.05_rate, m32_snr1.1_rate, m32_snr1.2_rate, m32_snr1.4_rate,
    m32_snr1.7_rate, m32_snr2_rate, m32_snr3_rate, m32_snr5_rate, m32_snr10_rate, m32_snr30_rate,
    m32_snr100_rate, m32_snr400_rate, m32_snr2000_rate, m64_snr1.05_rate, m64_snr1.1_rate, m64_snr1.2_rate,
    m64_snr1.4_rate, m64_snr1.7_rate, m64_snr2_rate, m64_snr3_rate, m64_snr5_rate, m64_snr10_rate,
    m64_snr30_rate, m64_snr100_rate, m64_snr400_rate, m64_snr2000_rate, m128_snr1.05_rate, m128_snr1.1_rate,
    m128_snr1.2_rate, m128_snr1.4_rate, m128_snr1.7_rate, m128_snr2_rate, m128_snr3_rate, m128_snr5_rate,
    m128_snr10_rate, m128_snr30_rate, m128_snr100_rate, m128_snr400_rate, m128_snr2000_rate, fewer_sensors_lead,
    fewest_over_most_lead, largest_depth_gap]
  exp2a/disk/model: *id010
  exp2a/fixed/mne: *id011
  exp2a/fixed/sloreta: *id012
  exp2a/fixed/sloreta-block: *id013
  exp2a/fixed/uge: *id014
  exp2a/fixed/data: *id005
  exp2a/random/mne: *id015
  exp2a/random/sloreta: *id016
  exp2a/random/sloreta-block: *id017
  exp2a/random/uge: *id018
  exp2a/random/data: *id005
  exp2b/disk/model: *id010
  exp2b/fixed/mne: &id019 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median]
  exp2b/fixed/sloreta: &id020 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high]
  exp2b/fixed/sloreta-block: &id021 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high]
  exp2b/fixed/uge: &id022 [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median, dle_minus_mne_median, dle_minus_mne_low, dle_minus_mne_high, dipole_error_minus_mne_median,
    dipole_error_minus_mne_low, dipole_error_minus_mne_high, angle_error_minus_mne_median, angle_error_minus_mne_low,
    angle_error_minus_mne_high, emd_minus_mne_median, emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median,
    dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low,
    dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median, angle_error_minus_sloreta_low,
    angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high,
    dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high]
  exp2b/fixed/data: &id023 [n_draws, signal_overlap]
  exp2b/random/mne: &id024 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, saddle_median]
  exp2b/random/sloreta: &id025 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, saddle_median, dle_minus_mne_median, dle_minus_mne_low,
    dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low, dipole_error_minus_mne_high,
    angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high, emd_minus_mne_median,
    emd_minus_mne_low, emd_minus_mne_high]
  exp2b/random/sloreta-block: &id026 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, saddle_median, dle_minus_mne_median, dle_minus_mne_low,
    dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low, dipole_error_minus_mne_high,
    angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high, emd_minus_mne_median,
    emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high,
    dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high]
  exp2b/random/uge: &id027 [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, saddle_median, dle_minus_mne_median, dle_minus_mne_low,
    dle_minus_mne_high, dipole_error_minus_mne_median, dipole_error_minus_mne_low, dipole_error_minus_mne_high,
    angle_error_minus_mne_median, angle_error_minus_mne_low, angle_error_minus_mne_high, emd_minus_mne_median,
    emd_minus_mne_low, emd_minus_mne_high, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high,
    dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median,
    dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high]
  exp2b/random/data: *id005
  exp2c/disk/model: *id010
  exp2c/fixed/mne: *id019
  exp2c/fixed/sloreta: *id020
  exp2c/fixed/sloreta-block: *id021
  exp2c/fixed/uge: *id022
  exp2c/fixed/data: *id023
  exp2c/random/mne: *id024
  exp2c/random/sloreta: *id025
  exp2c/random/sloreta-block: *id026
  exp2c/random/uge: *id027
  exp2c/random/data: *id005
  exp3/ICBM152 template/model: [n_sensors, n_positions, n_nodes, n_elements, n_leaks]
  exp3/fixed/sloreta: *id019
  exp3/fixed/sloreta-block: [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median,
    dipole_error_low, dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high,
    depth_median, depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median,
    dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median,
    angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low,
    emd_minus_sloreta_high]
  exp3/fixed/uge: [dle, dle_median, dle_low, dle_high, dipole_error, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error, angle_error_median, angle_error_low, angle_error_high, depth_median,
    depth_bias_median, score_at_source_median, emd, emd_median, emd_low, emd_high, all_found_rate,
    nearest_point_rate, dle_1_median, dle_2_median, dipole_error_1_median, dipole_error_2_median,
    angle_error_1_median, angle_error_2_median, depth_1_median, depth_2_median, depth_bias_1_median,
    depth_bias_2_median, score_at_source_1_median, score_at_source_2_median, separation_ratio_median,
    saddle_median, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high, dipole_error_minus_sloreta_median,
    dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high, angle_error_minus_sloreta_median,
    angle_error_minus_sloreta_low, angle_error_minus_sloreta_high, emd_minus_sloreta_median, emd_minus_sloreta_low,
    emd_minus_sloreta_high, dle_minus_sloreta-block_median, dle_minus_sloreta-block_low, dle_minus_sloreta-block_high,
    dipole_error_minus_sloreta-block_median, dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high,
    angle_error_minus_sloreta-block_median, angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high,
    emd_minus_sloreta-block_median, emd_minus_sloreta-block_low, emd_minus_sloreta-block_high]
  exp3/fixed/data: *id023
  exp3/random/sloreta: *id024
  exp3/random/sloreta-block: [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low,
    dipole_error_high, angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median,
    score_at_source_median, emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median,
    dle_2_median, dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median,
    depth_1_median, depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median,
    score_at_source_2_median, separation_ratio_median, saddle_median, dle_minus_sloreta_median, dle_minus_sloreta_low,
    dle_minus_sloreta_high, dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high]
  exp3/random/uge: [dle_median, dle_low, dle_high, dipole_error_median, dipole_error_low, dipole_error_high,
    angle_error_median, angle_error_low, angle_error_high, depth_median, depth_bias_median, score_at_source_median,
    emd_median, emd_low, emd_high, all_found_rate, nearest_point_rate, dle_1_median, dle_2_median,
    dipole_error_1_median, dipole_error_2_median, angle_error_1_median, angle_error_2_median, depth_1_median,
    depth_2_median, depth_bias_1_median, depth_bias_2_median, score_at_source_1_median, score_at_source_2_median,
    separation_ratio_median, saddle_median, dle_minus_sloreta_median, dle_minus_sloreta_low, dle_minus_sloreta_high,
    dipole_error_minus_sloreta_median, dipole_error_minus_sloreta_low, dipole_error_minus_sloreta_high,
    angle_error_minus_sloreta_median, angle_error_minus_sloreta_low, angle_error_minus_sloreta_high,
    emd_minus_sloreta_median, emd_minus_sloreta_low, emd_minus_sloreta_high, dle_minus_sloreta-block_median,
    dle_minus_sloreta-block_low, dle_minus_sloreta-block_high, dipole_error_minus_sloreta-block_median,
    dipole_error_minus_sloreta-block_low, dipole_error_minus_sloreta-block_high, angle_error_minus_sloreta-block_median,
    angle_error_minus_sloreta-block_low, angle_error_minus_sloreta-block_high, emd_minus_sloreta-block_median,
    emd_minus_sloreta-block_low, emd_minus_sloreta-block_high]
  exp3/random/data: *id005
  theorems/section2/check: [exact_rate]
  theorems/theorem2.1/check: [found_rate, mne_found_rate, z_angle_mean, quotient_angle_mean, equals_dipole_scan_rate]
  theorems/theorem3.1/check: [generic_unique_rate, example_allowed_sources, example_solutions, prime_spark_minus_rows,
    overlap_split_rate]
  theorems/lemma3.2/check: [generic_exact_rate, example_coherence, example_bound, example_solutions,
    example_allowed_sources, largest_usable_ratio, bound_at_equal_strengths]
  theorems/corollary3.3/check: [generic_exact_rate, example_coherence, example_bound, example_solutions,
    bound_at_equal_strengths]
  theorems/section4/check: [covariance_deviation, orthogonal_unevenness, invertible_unevenness, snr_over_variance_form]
  theorems/theorem4.1/check: [exact_rate, mean_error]
  theorems/lemma4.4/check: [largest_gap_to_event, largest_gap_to_success, largest_excess_over_success]
  theorems/theorem4.5/check: [largest_gap_to_event, largest_gap_to_success, largest_excess_over_success,
    close_pair_formula, close_pair_order_rate]
  theorems/definition4.3/check: [error_from_j0, error_from_j1]
  theorems/phantom/check: [lit_share, lit_pixels, grey_levels, allowed_pixels_22, allowed_pixels_320,
    least_lines, noiseless_error_22, null_image_pixels, null_image_signal, column_norm_spread]
