# exp2-depth with its noise levels read as shares of the power, as Section 6.2 reads them.
extends: exp2-depth
title: Noise as a share of the power
noise_percents: [5, 15]
noise_scale: power
repeats: 100
