"""Named tuples, built quickly where one is made for every cell."""

# `packed(Cell, (1, 2))` takes half the time of `Cell(1, 2)`. It needs every field, in order.
packed = tuple.__new__
