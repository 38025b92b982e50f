"""Files. `stored`, `tables` and `tools` know the formats; the modules here choose among them."""
