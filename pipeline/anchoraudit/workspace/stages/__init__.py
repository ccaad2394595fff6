"""The pipeline's stages: a module each, with a `run` that works in the workspace's root."""

STAGES = ("extract", "validate", "heat", "crosscheck", "publish", "diff", "report")

UNUSABLE = 2
GATE_FAILED = 3
"""A stage's exit status. Python itself ends with 1 after a fault."""
