from django.dispatch import Signal

# Sent with `assignment`, inside the transaction, after its settings were changed.
settings_changed = Signal()
