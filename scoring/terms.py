"""The method's closed vocabularies. Each term has a stored name and a label for people."""

from enum import StrEnum
from typing import Self


class Term(StrEnum):
    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        term = str.__new__(cls, value)
        term._value_ = value
        term.label = label
        return term

    @classmethod
    def labels(cls) -> dict[str, str]:
        return {term.value: term.label for term in cls}


class StudyKind(Term):
    EQUIPMENT = "equipment", "Equipment"
    LUBRICANT = "lubricant", "Lubricant"
    PROCESS = "process", "Process"
    DESIGN = "design", "Design"

    @property
    def chooses_strategy(self) -> bool:
        return self in (StudyKind.EQUIPMENT, StudyKind.LUBRICANT)


class BandName(Term):
    LOW = "LOW", "Low"
    MEDIUM = "MEDIUM", "Medium"
    HIGH = "HIGH", "High"
    CRITICAL = "CRITICAL", "Critical"


class ActionPriority(Term):
    HIGH = "H", "High"
    MEDIUM = "M", "Medium"
    LOW = "L", "Low"


class Consequence(Term):
    HIDDEN_SAFETY = "HIDDEN_SAFETY", "Hidden, safety"
    HIDDEN_NONSAFETY = "HIDDEN_NONSAFETY", "Hidden, non-safety"
    EVIDENT_SAFETY = "EVIDENT_SAFETY", "Evident, safety"
    EVIDENT_ENVIRONMENTAL = "EVIDENT_ENVIRONMENTAL", "Evident, environmental"
    EVIDENT_OPERATIONAL = "EVIDENT_OPERATIONAL", "Evident, operational"
    EVIDENT_NONOPERATIONAL = "EVIDENT_NONOPERATIONAL", "Evident, non-operational"

    @property
    def is_hidden(self) -> bool:
        return self in (Consequence.HIDDEN_SAFETY, Consequence.HIDDEN_NONSAFETY)

    @property
    def harms_people_or_environment(self) -> bool:
        return self in (
            Consequence.HIDDEN_SAFETY,
            Consequence.EVIDENT_SAFETY,
            Consequence.EVIDENT_ENVIRONMENTAL,
        )


class FailurePattern(Term):
    A_BATHTUB = "A_BATHTUB", "A: bathtub"
    B_AGE = "B_AGE", "B: wears out with age"
    C_FATIGUE = "C_FATIGUE", "C: steady fatigue"
    D_STRESS = "D_STRESS", "D: low when new, then constant"
    E_RANDOM = "E_RANDOM", "E: random"
    F_EARLY_LIFE = "F_EARLY_LIFE", "F: early life"

    @property
    def is_age_related(self) -> bool:
        return self in (FailurePattern.A_BATHTUB, FailurePattern.B_AGE, FailurePattern.C_FATIGUE)


class Strategy(Term):
    CONDITION_BASED = "CONDITION_BASED", "Condition based"
    FIXED_TIME = "FIXED_TIME", "Fixed time"
    FAULT_FINDING = "FAULT_FINDING", "Failure finding"
    REDESIGN = "REDESIGN", "Redesign"
    RUN_TO_FAILURE = "RUN_TO_FAILURE", "Run to failure"


class Approach(Term):
    """What a cell of the criticality matrix asks for."""

    TOLERABLE = "tolerable", "Tolerable"
    INSPECT = "inspect", "Inspect periodically"
    TEST = "test", "Test"
    MODIFY_DESIGN = "modify_design", "Modify the design"


class SeverityClass(Term):
    """MIL-STD-1629A severity classes."""

    CATASTROPHIC = "I", "I: catastrophic"
    CRITICAL = "II", "II: critical"
    MARGINAL = "III", "III: marginal"
    MINOR = "IV", "IV: minor"


class IntervalUnit(Term):
    DAYS = "DAYS", "Days"
    WEEKS = "WEEKS", "Weeks"
    MONTHS = "MONTHS", "Months"
    YEARS = "YEARS", "Years"
    RUNNING_HOURS = "RUNNING_HOURS", "Running hours"
    CYCLES = "CYCLES", "Cycles"
    TONNES = "TONNES", "Tonnes"


class MachineState(Term):
    ONLINE = "ONLINE", "Online"
    OFFLINE = "OFFLINE", "Offline"
    TEST_MODE = "TEST_MODE", "Test mode"
