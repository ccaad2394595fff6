"""Patterns for the terms that catalogues word in more than one way."""

SIZE = "(anchor|rebar|bar) (size|diam)"
DEPTH = "(effective|embedment|anchorage) depth"
LENGTH = "(effective|embedment|bonded) length"
CAPACITY = "(capacity|resistance)"
EFFECT = "(effect|factor)"
UNCRACKED = "(non -?|un -?) cracked"
HOLE = {"(drilled|drill) (hole|bit)|^hole (dia|size)": "hole_diameter"}
