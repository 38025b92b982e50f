"""FieldTrip's structs, as MATLAB files hold them."""
