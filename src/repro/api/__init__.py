"""From inputs as users hold them to the algorithms: for commands and experiments alike."""
