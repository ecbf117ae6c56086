"""Which part lies in front of which.

`clashes` finds what meets in the plane, `order` an order from back to front that no
pin forbids, and `levels` the fewest levels. Where no order exists, `remedies` builds
some links from several plates, out of those that `splitting` offers.
"""
