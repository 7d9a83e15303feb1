from django.dispatch import Signal

# Sent with `grade`, inside the transaction, whenever its revision is raised.
grade_changed = Signal()
