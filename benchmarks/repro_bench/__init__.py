"""Our methods against their peers, in one run."""
