"""The records that the other packages pass to one another. No I/O and no engineering."""
