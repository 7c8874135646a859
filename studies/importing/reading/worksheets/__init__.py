"""What the columns and lines of an FMEA worksheet mean."""
