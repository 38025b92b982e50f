"""From a resolved config to the jobs that Snakemake runs, and the care of their files.

choose, selection      which experiments, figures and jobs a build has
driver, failure        run Snakemake, and say why it failed
hooks, resources       what the Snakefile and the rules call
code_hash, own_code    which edits rerun a job: to our code, and to a user's
launch, workers, job   start a script, and give it its files and settings
stored, receipts       the records between rules, and the proof that a file is whole
folder                 locks and cleans the results folder
regression             compares metrics with their baselines
"""
