"""What the Snakefile, its rules and its scripts call, to rebuild the paper.

commands      repro list, run, claims, check and init
runner        drives Snakemake, and guards the results folder
config        reads, merges and validates the YAML files
report        tables, verdicts and report.html
figures       draws numbers, and computes none
experiments   for each kind of experiment: simulate, estimate, score; and the claims' checks
files         where the Snakefile and the default configs are
"""
