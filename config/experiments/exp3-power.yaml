# exp3 with "5 % noise" read as Section 6.2 reads it: an SNR of 20, or 23 % in amplitude.
extends: exp3
title: A cortical and a thalamic source, at an SNR of 20
methods: [sloreta, sloreta-block, uge]
noise: {percent: 5, scale: power}
repeats: 12
random_repeats: 12
own_figures: false
