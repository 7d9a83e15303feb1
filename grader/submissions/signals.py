from django.dispatch import Signal

# Sent with `marking`, inside the transaction, when it becomes its submission's current one.
marked = Signal()

# Sent with `work` and `answer`, inside the transaction, when a draft is saved.
draft_saved = Signal()

# Sent with `mark`, a new HandMark, inside the transaction.
hand_marked = Signal()
