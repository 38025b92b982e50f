"""Fitting an electrode cap of any frame, unit and size to a standard head."""
