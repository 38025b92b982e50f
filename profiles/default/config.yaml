# No default-resources here: they would mask those of a cluster profile.
scheduler: greedy
rerun-incomplete: true
# The results folder has a lock of our own, which a kill releases.
nolock: true
quiet: [reason]
