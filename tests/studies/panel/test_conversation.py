from itertools import product

import pytest

from scoring import conversation
from scoring.answers import Evidence
from scoring.decision_tree import decide
from scoring.profile import Screening
from scoring.terms import Consequence


def ask(api, url, row):
    return api.get(f"{url}rows/{row['id']}/conversation/").json()


def walk(tree):
    """Follow the drawing as a reader would, to a strategy or to an open question."""
    for line in tree:
        holds = [fork.holds for fork in line.forks]
        if False not in holds:
            return line.strategy if all(holds) else None


@pytest.mark.parametrize(
    ("replies", "consequence"),
    [
        ("yes yes", "EVIDENT_SAFETY"),
        ("yes no yes", "EVIDENT_ENVIRONMENTAL"),
        ("yes no no yes", "EVIDENT_OPERATIONAL"),
        ("yes no no no", "EVIDENT_NONOPERATIONAL"),
        ("no yes", "HIDDEN_SAFETY"),
        ("no no yes", "HIDDEN_SAFETY"),
        ("no no no", "HIDDEN_NONSAFETY"),
    ],
)
def test_replies_lead_to_the_consequence(replies, consequence):
    by_name = {question.name: question for question in conversation.CONSEQUENCE_QUESTIONS}
    at = conversation.CONSEQUENCE_QUESTIONS[0].name
    for reply in replies.split():
        at = getattr(by_name[at], reply)
    assert at == consequence


def test_the_drawn_path_always_ends_at_the_strategy_that_the_rules_give():
    answer, paths = (True, False, None), set()
    patterns = ("B_AGE", "E_RANDOM", None)
    for given in product((None, 8), (None, 2), Consequence, *[answer] * 3, patterns, answer):
        evidence = Evidence(*given)
        decision = decide(evidence, Screening(cbm_severity=4, cbm_occurrence=3, ft_severity=6))
        tree = conversation.tree(decision, evidence.consequence)
        chosen = next((line.strategy for line in tree if line.chosen), None)
        assert walk(tree) == chosen == decision.tree_strategy, given
        paths.add(decision.path)
    assert len(paths - {None}) == 17


def test_only_the_questions_on_the_path_are_asked_and_each_once(api, url):
    row = api.post(url + "rows/", {"failure_mode": "Relief valve sticks"}).json()
    replies = {
        "failure_consequence": "HIDDEN_SAFETY",
        "cbm_technically_feasible": False,
        "ft_feasible": True,
        "failure_pattern": "E_RANDOM",
        "ffi_feasible": True,
    }
    for field, reply in replies.items():
        assert ask(api, url, row)["next"] == field
        api.patch(f"{url}rows/{row['id']}/", {field: reply})
    talk = ask(api, url, row)
    assert (talk["next"], talk["strategy"]) == (None, "FAULT_FINDING")


def test_an_assumed_answer_is_marked_and_still_asked(api, url, rows):
    talk = ask(api, url, rows[3])
    assert talk["next"] == "cbm_technically_feasible"
    assert talk["questions"][0]["basis"] == "severity 7 is at least 4"
    assert [fork["assumed"] for fork in talk["tree"][0]["forks"]] == [True, False]
    assert "FAULT_FINDING" not in [line["strategy"] for line in talk["tree"]]


def test_an_override_leaves_the_drawn_path_where_the_rules_put_it(api, url, rows):
    override = {"strategy_override": "REDESIGN", "decision_note": "A new drive is on order"}
    api.patch(f"{url}rows/{rows[0]['id']}/", override)
    talk = ask(api, url, rows[0])
    assert (talk["strategy"], talk["overridden"]) == ("REDESIGN", True)
    assert [line["strategy"] for line in talk["tree"] if line["chosen"]] == ["CONDITION_BASED"]


def first_row_of(api, **settings):
    url = (
        f"/api/v1/studies/{api.post('/api/v1/studies/', {'title': 'A', **settings}).json()['id']}/"
    )
    return url, api.post(url + "rows/", {"severity": 4, "occurrence": 3}).json()


def test_a_lubricant_study_has_steps_but_no_questions(api):
    talk = ask(api, *first_row_of(api, kind="lubricant", profile="lubricant-5"))
    assert [step["answer"] for step in talk["steps"]] == ["Test"]
    assert (talk["next"], talk["questions"], talk["tree"]) == (None, [], [])


def test_a_process_study_has_no_conversation(api):
    refusal = ask(api, *first_row_of(api, kind="process"))
    assert refusal["status"] == 409
    assert "chooses no maintenance strategy" in refusal["detail"]
