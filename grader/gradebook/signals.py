from django.dispatch import Signal

# Sent with `grades`, all of one assignment, inside the transaction that raises their revisions.
grade_changed = Signal()
