"""Motors and actuators as drivers."""

import math
from dataclasses import replace
from itertools import count

from geomlink import limits
from geomlink.geometry.tolerance import CLOSURE
from geomlink.model.drive.starts import start_of
from geomlink.model.elements import Driver, Move
from geomlink.readers.programs.linkage2.drawing import Drawing, Drive
from geomlink.readers.programs.linkage2.joints import Machine


def drivers_of(
    drawing: Drawing, machine: Machine, until: float | None = None
) -> dict[str, Driver]:
    """Those that go to and fro do so for ever, or else ``until`` a time."""
    is_timed = len(machine.motors) + len(machine.actuators) > 1
    drivers = {}
    for anchor, link in machine.motors.items():
        drive = drawing.motors[anchor]
        driver = Driver(link=link, rpm=0.0 if drive.is_manual else drive.rate / 6 + 0.0)
        # A lone wheel will get a second point, at 0°.
        has_angle = len(machine.links[link]) > 1
        start = start_of(driver, machine.links, machine.points) if has_angle else 0.0
        drivers[link] = _stroked(driver, drive, start, is_timed, until)
    for name, ends in machine.actuators.items():
        drive = drawing.actuators[name]
        driver = Driver(between=ends, speed=0.0 if drive.is_manual else drive.rate)
        start = start_of(driver, machine.links, machine.points)
        # Its barrel may be the link that a motor turns.
        key = drawing.names.new(name, "") if name in drivers else name
        drivers[key] = _stroked(driver, drive, start, is_timed, until)
    return drivers


def _stroked(
    driver: Driver, drive: Drive, start: float, is_timed: bool, until: float | None
) -> Driver:
    """With stops. Among several drivers, only moves can make one turn back."""
    stroke = drive.stroke
    if stroke is None:
        return driver
    unit = math.copysign(math.radians(1) if driver.rotary else 1.0, drive.rate)
    phase = drive.offset % (2 * stroke)

    def gone(along: float) -> float:
        """From the stroke's beginning, so far along the cycle: a triangular wave."""
        return stroke - abs(along % (2 * stroke) - stroke)

    stops = [start + unit * (end - gone(phase)) for end in (0, stroke)]
    driver = replace(driver, range=(min(stops), max(stops)))
    if not driver.rate:
        return driver
    if not is_timed:
        if phase < stroke:
            return driver
        if driver.rpm:
            return replace(driver, rpm=-driver.rpm)
        return replace(driver, speed=-driver.rate)

    speed = abs(drive.rate)
    end = until or 2 * stroke / speed
    # A turn that only rounding puts after the start, or before the end, is none.
    slack = CLOSURE * min(end, stroke / speed)
    moves: list[Move] = []
    for turn in count(1):
        time = (turn * stroke - phase) / speed
        if time > end - slack or len(moves) > limits.MOVES:
            break
        if time > slack:
            moves.append(Move(time, to=stops[turn % 2], law="uniform"))
    last = start + unit * (gone(phase + speed * end) - gone(phase)) if until else start
    moves.append(Move(end, to=min(max(last, min(stops)), max(stops)), law="uniform"))
    return replace(driver, rpm=None, speed=None, moves=moves, repeat=not until)
