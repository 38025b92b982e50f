# exp2-depth with its noise levels read as shares of the power, as Section 6.2 reads them.
extends: exp2-depth
title: Probability of success over the disk, with noise as a share of the power
noise_percents: [5, 15]
noise_scale: power
repeats: 100
