"""Each subject keeps its own models; Django finds them here."""
