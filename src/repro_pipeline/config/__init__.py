"""From YAML files and `--set` to one validated config."""
