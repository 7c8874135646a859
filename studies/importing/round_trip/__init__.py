"""Merging an export that was edited offline back into its study."""
