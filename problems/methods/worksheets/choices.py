"""Values for a checkpoint to need, where several are equally good."""

from problems.marking.values import Value, Version


def any_of(usual: float, *others: float) -> Value:
    """Each is sound. The first gives the key."""
    versions = tuple(Version(other, False) for other in dict.fromkeys(others) if other != usual)
    return Value(usual, usual, usual, others=versions)


# For a rule with two routes, which agree on true values but carry a slip differently.
EITHER_ROUTE = any_of(0, 1)
