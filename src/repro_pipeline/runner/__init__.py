"""From a resolved config to the jobs that Snakemake runs, and the care of their files."""
