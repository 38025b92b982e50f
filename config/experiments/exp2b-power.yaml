# exp2b with "5 % noise" read as Section 6.2 reads it: an SNR of 20, or 23 % in amplitude.
extends: exp2b
title: "B: two superficial sources, SNR 20"
methods: [mne, sloreta, sloreta-block, uge]
noise: {percent: 5, scale: power}
repeats: 100
random_repeats: 100
own_figures: false
