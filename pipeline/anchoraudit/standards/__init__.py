"""Pure functions, one module per standard. Units are mm, MPa and N unless a name says so."""
