import pytest

from grader.accounts.addresses import client_address
from grader.exams.networks import read_networks
from tests.grader.cast import RIGHT, change
from tests.grader.exams.hall import let_pass, post, sit, visit

HALL, HOME, PROXY = "192.0.2.7", "203.0.113.9", "10.0.0.2"


@pytest.mark.parametrize(
    ("proxies", "peer", "forwarded", "address"),
    [
        ([], HOME, HALL, HOME),
        ([PROXY], HOME, HALL, HOME),
        ([PROXY], PROXY, HALL, HALL),
        ([PROXY], PROXY, f"{HALL}, {HOME}", HOME),
        ([PROXY], PROXY, f"{HALL}, {PROXY}, {HOME}", HOME),
        (["10.0.0.0/24"], PROXY, f"{HOME},{HALL}, 10.0.0.3", HALL),
        ([PROXY], f"::ffff:{PROXY}", f"{HALL}:5123", HALL),
        ([PROXY], PROXY, "[2001:db8::1]:443", "2001:db8::1"),
        ([PROXY], PROXY, f"{HALL}, unknown", "None"),
        ([PROXY], PROXY, "", "None"),
    ],
)
def test_only_a_trusted_proxy_is_believed(rf, settings, proxies, peer, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    request = rf.get("/", REMOTE_ADDR=peer, headers={"X-Forwarded-For": forwarded})
    assert str(client_address(request)) == address


def test_an_unnamed_proxy_is_not_taken_for_the_student(rf, settings):
    settings.HTTPS = True
    assert client_address(rf.get("/", REMOTE_ADDR=PROXY)) is None


def test_networks_are_read_as_people_write_them():
    text = "192.0.2.9/24, 198.51.100.4 – 198.51.100.7\r\n2001:db8::/32;203.0.113.9\n"
    assert read_networks(text) == ["192.0.2.0/24", "198.51.100.4/30", "2001:db8::/32", f"{HOME}/32"]


@pytest.mark.parametrize("text", ["campus", "192.0.2.0/33", "192.0.2.9-192.0.2.1", "192.0.2.1-::1"])
def test_what_is_no_network_is_named(text):
    with pytest.raises(ValueError, match=text):
        read_networks(f"{HALL} {text}")


def test_the_exam_is_started_and_sat_only_within_its_networks(exam, student, assistant):
    change(exam, networks="192.0.2.0/24")
    claim = {"REMOTE_ADDR": HOME, "HTTP_X_FORWARDED_FOR": HALL, "HTTP_X_REAL_IP": HALL}
    assert "only on its own network" in post(student, "exams:start", exam, **claim).text
    assert exam.sittings.get().started_at is None
    work = sit(student, exam, REMOTE_ADDR=HALL)
    work.client.defaults = claim
    refused = [work.get("work"), work.get("blank"), work.post("draft", revision=0, filled=RIGHT)]
    refused.append(visit(student, "exams:exam", exam, **claim))
    assert {response.status_code for response in refused} == {403}
    assert "network" in refused[2].json()["error"]
    work.client.defaults = {"REMOTE_ADDR": "192.0.2.8"}
    assert work.post("draft", revision=0, filled=RIGHT).status_code == 200
    [seat] = visit(assistant, "exams:invigilate", exam).context["seats"]
    assert seat.warnings == ["Wrong network", "Moved"]
    let_pass(exam, 61)
    assert visit(student, "exams:exam", exam, **claim).status_code == 200
