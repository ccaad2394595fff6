"""Audit manufacturers' design tables for post-installed reinforcing bars."""
