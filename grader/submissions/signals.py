from django.dispatch import Signal

# Sent with `submission`, inside the transaction, when it is given a new current marking.
marked = Signal()

# Sent with `mark`, a new HandMark, inside the transaction.
hand_marked = Signal()
