"""Nothing here connects to anything but the fake on loopback."""

import socket
from ipaddress import ip_address

import pytest
import requests

from grader.lms import outbound
from grader.lms.models import host_of


def fetch(url):
    with outbound.Session({host_of(url)}) as session:
        return session.get(url)


@pytest.fixture
def named(lms, monkeypatch):
    """A host name that leads to the fake."""
    look_up = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: look_up("127.0.0.1", *a, **k))
    return f"lms.test:{lms.server.server_port}"


def test_a_name_with_a_loopback_address_is_called_only_if_allowed(named, lms, settings):
    assert fetch(f"http://{named}/keys").ok
    assert "Carryover" in lms.requests.pop().headers["User-Agent"]
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = False
    with pytest.raises(outbound.NotAllowed, match="private address"):
        fetch(f"https://{named}/keys")
    with pytest.raises(outbound.NotAllowed, match="https://"):
        fetch(f"http://{named}/keys")
    assert lms.requests == []


@pytest.mark.parametrize(
    "address", ["10.0.0.0", "192.168.0.0", "100.64.0.0", "fc00::", "::1", "::ffff:127.0.0.1"]
)
def test_private_ranges_need_the_setting(address, settings):
    assert not outbound.may_connect(address)
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = True
    assert outbound.may_connect(address)


def test_link_local_ranges_are_never_allowed_and_public_ones_always(settings):
    assert outbound.may_connect(str(ip_address("10.255.255.255") + 1))
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = True
    assert not outbound.may_connect("fe80::")


def test_a_redirect_to_an_unregistered_host_is_not_followed(named, lms):
    lms.upsets["/keys"] = [(302, "", {"Location": f"http://{named}/keys"})]
    with pytest.raises(outbound.NotAllowed, match="not a host of this LMS"):
        fetch(f"{lms.url}/keys")
    assert len(lms.requests) == 1


def test_a_silent_server_times_out(settings, monkeypatch):
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = True
    monkeypatch.setattr(outbound, "ANSWER_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(requests.Timeout):
        fetch(f"http://127.0.0.1:{silent.getsockname()[1]}/")


def test_an_answer_that_is_too_long_is_cut_off(lms, monkeypatch):
    monkeypatch.setattr(outbound, "MOST_BYTES", 10)
    with pytest.raises(requests.RequestException):
        fetch(f"{lms.url}/keys")
