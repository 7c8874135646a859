"""Detection ability: how well a test sees a failure mode (after ASTM D7874).

Higher is better, which is the reverse of the detection rating. It has a type of its own so that
neither can be passed for the other, and its score never meets the risk bands.
"""

from enum import IntEnum

DEMANDING_CRITICALITY = 10


class DetectionAbility(IntEnum):
    VERY_UNLIKELY = 1
    UNLIKELY = 2
    POSSIBLE = 3
    LIKELY = 4
    ALMOST_CERTAIN = 5

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


def required_ability(criticality: int) -> DetectionAbility:
    """4 from criticality 10, else 3. This is our choice: the standard fixes no figure."""
    demanding = criticality >= DEMANDING_CRITICALITY
    return DetectionAbility.LIKELY if demanding else DetectionAbility.POSSIBLE


def option_score(criticality: int, ability: DetectionAbility) -> int:
    """score = criticality × ability. A high score marks a good test of an important mode."""
    return criticality * ability
