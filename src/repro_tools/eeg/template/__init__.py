"""The template head, for recordings that come without a lead field."""
