"""The estimators on a user's own data.

commands   repro estimate, leadfield and reconstruct
eeg        the steps of `repro.estimate`, its checks, the template head and the output
image      an image from Fourier samples
formats    a user's file or object becomes a Recording, a LeadField or a Covariance
"""
