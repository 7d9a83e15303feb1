"""The networks on which an exam may be sat."""

import re
from ipaddress import (
    ip_address,
    ip_network,
    summarize_address_range,
)

from django.http import HttpRequest

from grader.accounts.addresses import client_address, within


def is_allowed(request: HttpRequest, networks: tuple[str, ...]) -> bool:
    address = client_address(request)
    return not networks or (address is not None and within(address, networks))


def read_networks(text: str) -> list[str]:
    """Addresses, networks and ranges, as networks. Raises ValueError with the one at fault."""
    entries = re.split(r"[\s,;]+", re.sub(r"[ \t]*[-–][ \t]*", "-", text))
    networks: list[str] = []
    for entry in filter(None, entries):
        try:
            networks += _networks(entry)
        except (ValueError, TypeError):
            raise ValueError(entry) from None
    return list(dict.fromkeys(networks))


def _networks(entry: str) -> list[str]:
    first, dash, last = entry.partition("-")
    if not dash:
        return [str(ip_network(entry, strict=False))]
    return [str(each) for each in summarize_address_range(ip_address(first), ip_address(last))]
