# What earlier releases of `repro init` wrote for sizes whose defaults have changed. A folder that
# still has them is built with them, but `--quick` shrinks them, as it does today's defaults.
experiments:
  exp2-depth: {repeats: 100}
