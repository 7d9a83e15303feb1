"""The simulated student is checked against reference answers, without the product."""

import csv
import random
from functools import cache
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.simulation import trials
from tests.simulation.frame import Frame
from tests.simulation.hand import largest
from tests.simulation.kinematics import Kinematics
from tests.simulation.layout import Layout
from tests.simulation.route import HABITS, Pin, Route, draw_route
from tests.simulation.student import Working

DATA = Path(__file__).parents[1] / "data"
NAMES = sorted(path.stem for path in (DATA / "frames").glob("*.yaml"))


@cache
def reference(name):
    return Kinematics(Frame(YAML(typ="safe").load(DATA / "frames" / f"{name}.yaml")))


def misfit(working):
    """How far the finals are from the reference answers, as a share of the largest."""
    true, sign = working.frame.data["meta"]["expect"]["end_moments"], working.sign
    gaps = (sign * working.frame.sign * m - true[end] for end, m in working.finals.items())
    return largest(gaps) / largest(true.values())


@pytest.mark.parametrize("name", NAMES)
def test_every_route_converges_on_the_reference_moments(name):
    kinematics, rng = reference(name), random.Random(name)
    for _ in range(12):
        route = draw_route(kinematics.frame, rng)
        exact = route.but(
            hidden_digits=True, digits_kept="throughout", places=9, skip_idle_sway=False
        )
        assert misfit(Working(kinematics, exact, stop={"within": 1e-3})) < 5e-4, route


@pytest.mark.parametrize("name", [name for name in NAMES if not name.startswith("sway")])
def test_rounding_and_stopping_leave_the_moments_near_the_reference(name):
    kinematics, rng = reference(name), random.Random(name)
    for _ in range(12):
        route = draw_route(kinematics.frame, rng)
        assert misfit(trials.work_correctly(kinematics, route)) < 0.08, route


def test_late_carry_overs_do_not_cut_a_set_number_of_cycles_short():
    kinematics, rng = reference("beam-mixed-loads"), random.Random(1)
    for _ in range(12):
        route = draw_route(kinematics.frame, rng).but(carry="late", order="together", places=4)
        rows = Working(kinematics, route, stop={"cycles": 4}).tables[0]
        assert sum(row.kind == "balance" for row in rows) == 4


def test_the_plain_route_writes_the_reference_sheet():
    kinematics = reference("sway-pinned-base")
    plain = Route(pins={"DC": Pin(True, "propped")}, seed=0, **{k: v[0] for k, v in HABITS.items()})
    lines = Layout(Working(kinematics, plain.but(places=3, factor_places=3))).lines()
    with (DATA / "sheets" / "sway-pinned-base.plain.csv").open() as file:
        expected = [row for row in csv.reader(file) if row[0] != "K"]
    for ours, theirs in zip(lines[1:7], expected[1:7], strict=True):
        assert ours[0] == theirs[0]
        numbers = [float(text or 0) for text in theirs[1:]]
        assert [float(text or 0) for text in ours[1:]] == pytest.approx(numbers, abs=0.0011)


@pytest.mark.parametrize(("step", "kind"), [*trials.NAMED_SLIPS, *trials.UNNAMED_SLIPS])
def test_each_slip_can_be_made_and_changes_the_sheet(step, kind):
    rng, beam = random.Random(kind), reference("beam-two-span").frame.data
    coupled = beam | {"loads": [*beam["loads"], {"joint": "B", "couple": 5}]}
    frames = [*map(reference, NAMES), Kinematics(Frame(coupled))]
    for _ in range(1000):
        kinematics = rng.choice(frames)
        if trial := trials.slipped(kinematics, rng, [(step, kind)]):
            assert trial.lines != Layout(Working(kinematics, trial.route)).lines()
            return
    pytest.fail("No reference frame has room for this slip.")
