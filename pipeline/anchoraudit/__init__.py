"""Audit manufacturers' design tables for post-installed reinforcing bars."""

__version__ = "0.1.0"
