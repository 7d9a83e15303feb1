"""A rush in waves, each of which meets one fault. Throughout, every task is delivered twice.

A fault is given its wave, a task that ends once all its students have been told "received".
"""

import asyncio
import random
import signal
import time
from typing import NamedTuple

from tests.deployment.processes import wait_for
from tests.stack import audit, saboteur
from tests.stack.browser import Browser
from tests.stack.students import Student, Tally

TRIES = 90  # a second apart


async def crash_the_marker(stack, wave, tally):
    """The wave's first two sheets do it: see `poison`."""
    await wave


async def kill_a_worker_mid_task(stack, wave, tally):
    (stack.folder / saboteur.STALL).touch()
    await _until((stack.folder / saboteur.STALLED).exists)
    await _restart(stack.servers["marker"])
    await wave


async def kill_the_web_process(stack, wave, tally):
    await _until(lambda: tally.acknowledged)
    await _restart(stack.servers["web"])
    await wave


async def stop_redis(stack, wave, tally):
    """While the worker holds messages that it has not yet acknowledged."""
    pool = stack.servers["marker"].processes[0].children()
    for process in pool:
        process.suspend()
    await _until(lambda: len(tally.acknowledged) > 2)
    await asyncio.sleep(0.3)
    stack.servers["redis"].kill()
    for process in pool:
        process.resume()
    await wave
    await _restart(stack.servers["redis"])


async def freeze_redis(stack, wave, tally):
    stack.servers["redis"].signal(signal.SIGSTOP)
    await asyncio.gather(wave, asyncio.sleep(3))  # longer than its clients wait for an answer
    stack.servers["redis"].signal(signal.SIGCONT)


async def empty_redis(stack, wave, tally):
    stack.servers["marker"].signal(signal.SIGSTOP)
    await wave
    await _until(lambda: int(stack.redis("llen", "marking")))
    stack.redis("flushall")
    stack.servers["marker"].signal(signal.SIGCONT)


async def restart_postgresql(stack, wave, tally):
    await _until(lambda: tally.acknowledged)
    await _restart(stack.servers["postgres"])
    await wave


UNNOTICED = (crash_the_marker, kill_a_worker_mid_task, stop_redis, freeze_redis, empty_redis)
FAULTS = (*UNNOTICED, kill_the_web_process, restart_postgresql)


class Outcome(NamedTuple):
    waves: dict  # by fault, what its students saw
    settled_in: float  # seconds from the last fault until nothing waited to be marked
    faults: list  # what is amiss afterwards


def endure(stack, group, *, spread, every):
    """Each wave submits over `spread` seconds, and everyone saves `every` so many throughout."""
    seats = group["seats"]
    for seat, label in zip(seats, (saboteur.RAISES, saboteur.DIES), strict=False):
        poison(seat, label)
    waves, savers = asyncio.run(_rush(stack, seats, spread, every))
    assert all(server.process.poll() is None for server in stack.servers.values())
    began, everyone = time.monotonic(), Tally()
    wait_for(lambda: not audit.unmarked(stack), seconds=300)
    settled_in = time.monotonic() - began
    everyone.acknowledged = [each for tally in waves.values() for each in tally.acknowledged]
    faults = audit.faults(stack, seats, everyone) + audit.lost_saves(stack, savers)
    shown = asyncio.run(_course_page(stack, group))
    faults += [
        (seat["variant"], "on staff's list" if seat["work"] in shown else "not on staff's list")
        for seat in seats
        if (seat["work"] in shown) != seat.get("crashes", False)
    ]
    faults += [
        (fault.__name__, dict(waves[fault].errors)) for fault in UNNOTICED if waves[fault].errors
    ]
    return Outcome(waves, settled_in, faults)


def poison(seat, label):
    rows = (row for table in seat["filled"] for row in table["rows"])
    next(row for row in rows if row["label"].startswith("Bal"))["label"] = label
    seat["crashes"] = True


async def _rush(stack, seats, spread, every):
    chance, waves = random.Random(0), {fault: Tally() for fault in FAULTS}
    savers = [Student(stack.port, seat, Tally()) for seat in seats]
    saving = [asyncio.create_task(_save(each, every, chance.random())) for each in savers]
    size = -(-len(seats) // len(FAULTS))
    for turn, (fault, tally) in enumerate(waves.items()):
        group = [Student(stack.port, seat, tally) for seat in seats[turn * size :][:size]]
        wave = asyncio.gather(
            *(_submit(each, spread * (1 + at) / size) for at, each in enumerate(group))
        )
        await fault(stack, wave, tally)
    for task in saving:
        task.cancel()
    await asyncio.gather(*saving, return_exceptions=True)
    return waves, savers


async def _save(student, every, phase):
    try:
        await asyncio.sleep(every * phase)
        while True:
            await asyncio.gather(student.save(), asyncio.sleep(every))
    finally:
        student.browser.close()


async def _submit(student, delay):
    await asyncio.sleep(delay)
    await student.submit(TRIES)
    student.browser.close()


async def _course_page(stack, group):
    browser = Browser(stack.port, group["instructor"])
    reply = await browser.get(f"/courses/{group['course']}/", "text/html")
    browser.close()
    assert reply.status == 200
    return reply.body.decode()


async def _until(condition):
    async with asyncio.timeout(90):
        while not condition():
            await asyncio.sleep(0.02)


async def _restart(server):
    server.kill()
    await asyncio.to_thread(server.start().wait)
