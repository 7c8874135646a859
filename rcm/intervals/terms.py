from scoring.terms import Term


class Method(Term):
    PF_ESTIMATE = "PF_ESTIMATE", "P-F estimate"
    PF_OBSERVED = "PF_OBSERVED", "P-F from observed failures"
    UNAVAILABILITY = "UNAVAILABILITY", "Failure finding, by unavailability"
    MULTIPLE_FAILURE = "MULTIPLE_FAILURE", "Failure finding, by tolerable risk"

    @property
    def monitors(self) -> bool:
        return self in (Method.PF_ESTIMATE, Method.PF_OBSERVED)


class Fraction(Term):
    HALF = "HALF", "Half the P-F"
    THIRD = "THIRD", "A third of the P-F"
