"""Seeded worksheets with the text lengths, repetition and rating spread of real ones."""

import random
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

SUBSYSTEMS = [
    "Drive train",
    "Lubrication",
    "Hydraulics",
    "Cooling",
    "Feed",
    "Discharge",
    "Brakes",
    "Controls",
]
PARTS = [
    "Pinion bearing",
    "Gear coupling",
    "Mechanical seal",
    "Oil pump",
    "Relief valve",
    "Heat exchanger",
    "Impeller",
    "Drive belt",
    "Suction strainer",
    "Pressure switch",
    "Motor winding",
    "Idler roller",
    "Accumulator",
    "Shaft",
]
FUNCTIONS = (
    "Deliver {n} l/min of oil at {m} bar to the bearings",
    "Carry {n} kW from the motor to the driven shaft without slip",
    "Keep the process fluid contained at up to {m} bar",
    "Hold the shaft within 0.{m} mm of its centre line at {n} rpm",
    "Stop the drive within {m} seconds of a trip signal",
)
FAILURES = ("Does not do so at all", "Falls short of the required rate", "Does so only at times")
MODES = [
    "worn by abrasion",
    "cracked by fatigue",
    "seized",
    "leaks to the outside",
    "corroded",
    "blocked by debris",
    "overheats",
    "works loose",
    "drifts out of calibration",
    "eroded by cavitation",
]
EFFECTS = (
    "Vibration rises over {m} weeks until the unit trips; {n} minutes of production lost",
    "Oil reaches the floor and the level alarm sounds. Repair takes about {m} hours",
    "Output falls by {m}% and the operator changes to the standby unit",
    "Nothing is seen until a demand, when the overload reaches the drive train",
)
CAUSES = [
    "Dirt enters past a worn breather",
    "Grease starved after a missed route",
    "Shaft misaligned at the last rebuild",
    "Water in the oil",
    "Run outside the design duty",
    "Bolts not torqued",
    "Normal wear and tear",
    "Wrong grade fitted from stores",
    "Thermal cycling during frequent starts",
]
CONTROLS = ("Operator round each shift", "Monthly vibration route", "Oil sample", "None")
CONSEQUENCES = (
    *["EVIDENT_OPERATIONAL"] * 4,
    *("EVIDENT_NONOPERATIONAL", "EVIDENT_SAFETY", "EVIDENT_ENVIRONMENTAL"),
    *("HIDDEN_SAFETY", "HIDDEN_NONSAFETY"),
)


def realistic_rows(size: int, seed: int = 1) -> list[dict[str, Any]]:
    return list(islice(_rows(random.Random(seed)), size))


def _rows(chance: random.Random) -> Iterator[dict[str, Any]]:
    def text(templates: tuple[str, ...]) -> str:
        return chance.choice(templates).format(n=chance.randrange(20, 900), m=chance.randint(2, 40))

    def rating() -> int:
        return round(chance.triangular(1, 10, 4))

    for number in count(1):
        part = chance.choice(PARTS)
        item = {"subsystem": SUBSYSTEMS[number // 40 % 8], "item": f"{part} {number:05}"}
        for _ in range(chance.randint(1, 2)):
            function = {
                "function_description": text(FUNCTIONS),
                "functional_failure": text(FAILURES),
            }
            for mode in chance.sample(MODES, chance.randint(1, 4)):
                failure = {
                    "failure_mode": f"{part} {mode}",
                    "failure_effect": text(EFFECTS),
                    "severity": rating(),
                    "failure_consequence": chance.choice(CONSEQUENCES),
                }
                for cause in chance.sample(CAUSES, chance.randint(1, 3)):
                    yield (
                        item
                        | function
                        | failure
                        | {
                            "failure_cause": cause,
                            "detection_controls": chance.choice(CONTROLS),
                            "occurrence": rating(),
                            "detection": rating(),
                        }
                    )
