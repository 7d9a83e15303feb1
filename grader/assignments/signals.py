from django.dispatch import Signal

# Sent with `assignment` and `by` (a user), inside the transaction, after its settings were changed.
settings_changed = Signal()

# Sent with `assignment`, `enrolment_ids`, `by` (a user, or None) and `reason`, inside the
# transaction, when those students' due times may have moved.
deadlines_changed = Signal()
