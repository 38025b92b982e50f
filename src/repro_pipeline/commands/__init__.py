"""The commands that build and judge the experiments."""
