"""The sections that every study has."""
