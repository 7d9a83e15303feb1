"""Where a request comes from."""

import re
from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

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
        if address is None or not within(address, settings.TRUSTED_PROXIES):
            return address
    return None


def counted_address(request: HttpRequest) -> str:
    """For rate limits. Where the visitor's own cannot be known, everyone shares the proxy's."""
    return str(client_address(request) or request.META.get("REMOTE_ADDR", ""))


def _address(hop: str) -> Address | None:
    text = hop.strip()
    if match := _WITH_PORT.fullmatch(text):
        text = match[1] or match[2]
    try:
        address = ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address


def within(address: Address, networks: Iterable[str]) -> bool:
    return any(address in ip_network(network, strict=False) for network in networks)
