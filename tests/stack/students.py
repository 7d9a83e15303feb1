"""Simulated students, who make the requests that the answer table's script makes."""

import asyncio
import json
import random
import time
from collections import Counter, defaultdict
from uuid import uuid4

from tests.stack.browser import Browser

LONGEST_POLL = 5


class Tally:
    """What a class saw."""

    def __init__(self):
        self.seconds = defaultdict(list)  # by what was waited for
        self.errors = Counter()  # by what was asked, and the status
        self.acknowledged = []  # (variant, key)

    def note(self, what, reply, *expected):
        if reply.status in expected:
            self.seconds[what].append(reply.seconds)
        else:
            self.errors[what, reply.status] += 1
        return reply.status in expected

    def percentile(self, what, share):
        times = sorted(self.seconds[what])
        return times[min(len(times) - 1, int(share * len(times)))]


class Student:
    def __init__(self, port, seat, tally):
        self.seat, self.tally, self.browser = seat, tally, Browser(port, seat["session"])
        self.table, self.revision = json.dumps(seat["filled"]), 0

    async def save(self, check=False):
        content = f'{{"revision": {self.revision}, "filled": {self.table}}}'
        reply = await self.browser.post(f"{self.seat['work']}draft{'?check' * check}", content)
        if reply.status in (200, 409):  # 409 after a save whose answer was lost
            self.revision = reply.json()["revision"]
        if not self.tally.note("save and check" if check else "autosave", reply, 200) and check:
            await self.check()

    async def check(self):
        reply = await self.browser.post(f"{self.seat['work']}check", f'{{"filled": {self.table}}}')
        self.tally.note("free check", reply, 200)

    async def send(self, key, path=None):
        content = f'{{"key": "{key}", "filled": {self.table}}}'
        return await self.browser.post(path or f"{self.seat['work']}submit", content)

    async def submit(self, tries=1):
        """Where to ask for the mark. Told "not confirmed", they press Submit again."""
        key = uuid4().hex
        for _ in range(tries):
            reply = await self.send(key)
            if self.tally.note("received", reply, 202):
                self.tally.acknowledged.append((self.seat["variant"], key))
                return reply.json()["poll"]
            await asyncio.sleep(1)
        return None

    async def hand_in(self, tries=1, patience=60):
        """Press Submit, and watch for the mark. Its time runs from sending the submission."""
        pressed = time.perf_counter()
        await self.save(check=True)
        began, pause = time.perf_counter(), 0.3
        poll = await self.submit(tries)
        self.tally.seconds["save, check and submit"].append(time.perf_counter() - pressed)
        while poll and time.perf_counter() < began + patience:
            await asyncio.sleep(pause)
            reply = await self.browser.get(poll)
            if self.tally.note("poll", reply, 200) and reply.json()["done"]:
                return self.tally.seconds["mark"].append(time.perf_counter() - began)
            pause = min(pause * 1.5, LONGEST_POLL)
        if patience:
            self.tally.errors["mark", 0] += 1
        return None


async def rush(port, seats, tally, *, lead=10, window=60, every=10, **handing_in):
    """Everyone saves `every` so many seconds throughout, and submits once in the last `window`."""
    chance, clock = random.Random(0), asyncio.get_running_loop().time
    start = clock()

    async def work(student, phase, moment):
        saves = (phase + turn * every for turn in range(int((lead + window) / every)))
        for at in sorted([*saves, moment]):
            await asyncio.sleep(start + at - clock())
            await (student.hand_in(**handing_in) if at == moment else student.save())
        student.browser.close()

    await asyncio.gather(
        *(
            work(
                Student(port, seat, tally),
                chance.uniform(0, every),
                lead + chance.uniform(0, window),
            )
            for seat in seats
        )
    )


async def flood(port, seats, path=None, at_once=16):
    """Submit as fast as the server takes it, or post the same to `path`. Returns the seconds."""
    students = [Student(port, seat, None) for seat in seats]
    waiting = iter(students)

    async def send_all():
        for student in waiting:
            reply = await student.send(uuid4().hex, path)
            assert reply.status == 202, reply
            student.browser.close()  # each has a connection of their own, as from a proxy

    began = time.perf_counter()
    await asyncio.gather(*(send_all() for _ in range(at_once)))
    return time.perf_counter() - began


async def open_exam(port, exam, tally, window=10):
    """From the exam's first page to a first save, by browsers that hold none of its files yet."""
    chance = random.Random(0)

    async def visit(browser, path):
        reply = await browser.get(path, "text/html")
        while tally.note("page", reply, 200, 302) and reply.status == 302:
            reply = await browser.get(reply.headers["location"], "text/html")
        return reply.body.decode()

    async def enter(student, delay):
        await asyncio.sleep(delay)
        began, browser = time.perf_counter(), student.browser
        await visit(browser, exam["exam"])
        tally.note(
            "start", await browser.post(f"{exam['exam']}start/", {"code": exam["code"]}), 302
        )
        await visit(browser, exam["exam"])
        if "data-answer-form" not in await visit(browser, exam["problem"]):
            tally.errors["problem", 0] += 1
        for path in exam["files"]:
            tally.note("file", await browser.get(path, "*/*"), 200)
        tally.seconds["whole way in"].append(time.perf_counter() - began)
        await student.save()
        browser.close()

    await asyncio.gather(
        *(enter(Student(port, seat, tally), chance.uniform(0, window)) for seat in exam["seats"])
    )


async def save_all(port, seats, times=4):
    """A table has been saved many times before it is submitted."""
    tally = Tally()
    for student in [Student(port, seat, tally) for seat in seats] * times:
        await student.save()
        student.browser.close()
    assert not tally.errors
