"""Where a request comes from, and whether an exam may be sat there."""

import re
from collections.abc import Iterable
from ipaddress import (
    IPv4Address,
    IPv6Address,
    ip_address,
    ip_network,
    summarize_address_range,
)

from django.conf import settings
from django.http import HttpRequest

Address = IPv4Address | IPv6Address

_WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([\d.]+):\d+")


def hidden_by_proxy() -> bool:
    """HTTPS is always served through a proxy, whose own address says nothing of the student's."""
    return bool(settings.HTTPS and not settings.TRUSTED_PROXIES)


def client_address(request: HttpRequest) -> Address | None:
    """The nearest hop that is not a trusted proxy; None if that cannot be known.

    Each proxy appends the address that it heard from. Whatever stands further left than the first
    stranger was written by that stranger.
    """
    if hidden_by_proxy():
        return None
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    for hop in reversed([*forwarded, request.META.get("REMOTE_ADDR", "")]):
        address = _address(hop)
        if address is None or not _within(address, settings.TRUSTED_PROXIES):
            return address
    return None


def is_allowed(request: HttpRequest, networks: tuple[str, ...]) -> bool:
    address = client_address(request)
    return not networks or (address is not None and _within(address, networks))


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


def _address(hop: str) -> Address | None:
    text = hop.strip()
    if match := _WITH_PORT.fullmatch(text):
        text = match[1] or match[2]
    try:
        address = ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address


def _within(address: Address, networks: Iterable[str]) -> bool:
    return any(address in ip_network(network, strict=False) for network in networks)
