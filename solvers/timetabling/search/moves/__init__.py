"""The neighborhood, an operator to a module. Each builds a move, and prices its clashes and pairs exactly.

The largest rise in cost that will be accepted is drawn first. A move that can be accepted has a unit that
can afford its own share, so a move begins with such a unit, and is abandoned as soon as it overspends.
"""
