"""The steps of `repro.estimate`: read, match, reference, noise, solve and describe."""
