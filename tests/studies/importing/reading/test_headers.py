"""Each header below stands over the same two failures, so each must give the same rows."""

# A line of a worksheet reads best on one line.
# ruff: noqa: E501

import pytest

from studies.importing.reading import NoTable, read_worksheet
from tests.studies.importing.reading.files import (
    as_csv,
    as_xlsx,
    column,
    fields,
    ratings,
    read,
    warned,
)

BODY = """
Pump | Seal leaks | Pit floods | 7 | Faces ran dry | 3 | Daily round | 4 | 84
Fan | Belt snaps | Oven stops | 5 | Over-tensioned | 6 | Current alarm | 2 | 60
"""
FIELDS = [
    *("item", "failure_mode", "failure_effect", "severity", "failure_cause", "occurrence"),
    *("detection_controls", "detection", "rpn"),
]
PLAIN = "Item | Failure mode | Effect | S | Cause | O | Controls | D | RPN"


@pytest.mark.parametrize(
    "header",
    [
        PLAIN,
        PLAIN.upper(),
        "component_name | failure_mode | failure_effect | severity_score | root_cause | occurrence_score | current_controls | detection_score | rpn_value",
        "ProcessStep | PotentialFailureMode | FailureEffects | SevRating | FailureCauses | OccRating | DetectionMethod | DetRating | RPNScore",
        "Process Step/Input | Potential Failure Mode | Potential Failure Effects | SEVERITY (1 - 10) | Potential Causes | OCCURRENCE (1 - 10) | Current Controls | DETECTION (1 - 10) | RPN (S×O×D)",
        "Componant | Faliure Mode | Efects | Severety | Casue of failure | Occurance | Detecton method | Detectabilty | R.P.N.",
        "Part Name | Mode of Failure | Impact | Severity (S) | Possible Cause | Probability (P) | How is it detected? | Detectability (D) | Risk Priority Number (RPN) = S*P*D",
        "Item (1) | Failure mode (2) | Effects (3) | S (4) | Causes (5) | O (6) | Detection (7) | D (8) | RPN (9)",
        "1. Item | 2. Failure mode | 3. Effect | 4. Sev. | 5. Cause | 6. Occ. | 7. Detection | 8. Det. | 9. RPN",
        "Item | Failure mode↵How could it fail? | Effect↵What does the customer see? | Severity↵1 = none, 10 = hazardous | Cause↵Why does it happen? | Occurrence↵1 = rare, 10 = certain | Controls↵What finds it? | Detection↵1 = certain, 10 = never | RPN",
        "Step | What could go wrong? | What is the effect? | How severe is it? | What are the causes? | How often does it occur? | What controls exist? | How well can you detect it? | Risk score",
        "Equipment | Failure Description | Consequence | Impact | Reason | Likelihood | Detection means | Detection Rank | Risk Rating",
        "Item | Failure Mode(s) | Effect(s) on the customer | Sev (S) | Potential Cause(s)/ Mechanism(s) of Failure | Occur (O) | Current Process Controls Detection | Detec (D) | S x O x D",
        "Item | Failure mode | Effect | Initial Severity | Cause | Initial Occurrence | Controls | Initial Detection | Initial RPN",
        "Item | Failure mode | Effect | S1 | Cause | O1 | Controls | D1 | RPN1",
        "Item | Failure mode | Effect | S↵E↵V | Cause | O↵C↵C | Controls | D↵E↵T | R↵P↵N",
        "Item | Failure mode | Effect | Severity of the effect on the end user | Cause | Likelihood of the cause occurring | Controls | Chance of detection before release | RPN",
        "Item | Failure mode | Effect | Severity | Cause | Expected frequency | Controls | Detection | RPN",
        "Bauteil | Möglicher Fehler | Mögliche Fehlerfolgen | B | Mögliche Fehlerursachen | A | Entdeckungsmaßnahmen | E | RPZ",
        "Prozessschritt | Fehlerart | Auswirkung | Bedeutung (B) | Ursache | Auftretens-↵wahrscheinlichkeit | Entdeckung | Entdeckung (E) | Risikoprioritätszahl",
        "Élément | Mode de défaillance potentielle | Effets | G | Causes possibles | F | Détection | N | C",
        "Composant | Défaillance | Effet sur le système | Gravité (G) | Cause | Fréquence (F) | Moyens de détection | Non-détection (D) | Criticité",
        "Componente | Modo potencial de falla | Efectos potenciales de la falla | SEV | Causas potenciales | OCU | Controles actuales | DET | NPR",
        "Elemento | Modo de fallo | Efecto | G | Causa | P | Controles de detección | D | IPR",
        "Componente | Modo de Falha Potencial | Efeito(s) da Falha | Severidade | Causa(s) da Falha | Ocorrência | Controles Atuais | Detecção | NPR",
        "Componente | Modo di guasto | Effetti | G | Cause | P | Controlli attuali | R | IPR",
        "Componente | Modalità di guasto | Effetto | Gravità | Causa | Probabilità | Controlli | Rilevabilità | Indice di rischio",
        "工序 | 潜在失效模式 | 潜在失效后果 | 严重度(S) | 潜在失效起因/机理 | 频度(O) | 现行过程控制 探测 | 探测度(D) | 风险顺序数",
        "項目 | 潛在失效模式 | 潛在失效效應 | 嚴重度 | 潛在原因 | 發生度 | 現行控制 | 難檢度 | 風險優先數",
        "项目↵Item | 失效模式↵Failure Mode | 后果 Effect | 严重度 Severity | 原因/Cause | 频度O | 探测方法 Detection method | 探测度D | RPN",
        "Bauteil / Component | Fehlerart / Failure mode | Folge / Effect | B / S | Ursache / Cause | A / O | Entdeckung / Detection | E / D | RPZ / RPN",
    ],
)
def test_headings_are_known_in_the_forms_people_write_them(header):
    reading = read(header + BODY)
    assert fields(reading) == FIELDS
    assert ratings(reading) == [(7, 3, 4), (5, 6, 2)]
    assert reading.warnings == []


AROUND_THE_HEADER = {
    "title block": f"""
        POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS
        Item: | Pump skid | Process responsibility: | Maintenance | FMEA number: | 1042
        System | Cooling | Function | Cool the oven | Revision | 3
        Core team: | Operations | Key date: | 2024-05-01
        {PLAIN}""",
    "title that says revised": f"""
        | | Revised FMEA of the new line
        {PLAIN}""",
    "legend above": f"""
        Rating | Severity | Occurrence | Detection
        1 | None | Remote | Certain
        10 | Hazardous | Constant | Impossible

        {PLAIN}""",
    "column numbers below": f"{PLAIN}\n(1) | (2) | (3) | (4) | (5) | (6) | (7) | (8) | (9)",
    "bare column numbers below": f"{PLAIN}\n1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9",
    "column letters above": f"A | B | C | D | E | F | G | H | I\n{PLAIN}",
    "ranges below": f"{PLAIN}\n | | | (1-10) | | (1-10) | | (1-10) | ",
    "questions below": f"""{PLAIN}
        What is the step? | How can it go wrong? | What is the impact? | How severe is it? | What causes it? | How often? | What finds it? | How well? | """,
    "advice below": f"""{PLAIN}
        Name the part | Describe the failure | Describe the result | Rate 1 to 10 | List each cause | Rate 1 to 10 | List the checks | Rate 1 to 10 | S x O x D""",
    "captions above": f"""
        Structure | Failure analysis | | | | Risk analysis
        {PLAIN}""",
    "ratings under a caption": """
        Item | Failure mode | Effect | Rating | Cause | Rating | Controls | Rating | RPN
        | | | S | | O | | D""",
    "headings wrapped over lines": """
        | Potential | Potential | | Potential | | Current
        Item | Failure | Effects of | Sev | Causes of | Occ | Design | Det | RPN
        | Mode | Failure | | Failure | | Controls""",
    "letters stacked upwards": """
        | | | S | | O | | D | R
        | | | E | | C | | E | P
        Item | Failure mode | Effect | V | Cause | C | Controls | T | N""",
    "two languages": f"""
        项目 | 失效模式 | 后果 | 严重度 | 原因 | 频度 | 探测方法 | 探测度 | 风险顺序数
        {PLAIN}""",
}


@pytest.mark.parametrize("name", AROUND_THE_HEADER)
def test_lines_around_the_header_are_neither_rows_nor_headings(name):
    reading = read(AROUND_THE_HEADER[name] + BODY)
    assert fields(reading) == FIELDS
    assert column(reading, "failure_mode") == ["Seal leaks", "Belt snaps"]
    assert ratings(reading) == [(7, 3, 4), (5, 6, 2)]
    assert reading.warnings == []


@pytest.mark.parametrize(
    "header",
    [
        "Failure mode | S | O | D | RPN | Action | S | O | D | RPN",
        "Failure mode | S | O | D | RPN | Action | Severity | Occurrence | Detection | RPN",
        "Failure mode | Sev | Occ | Det | RPN | Action | New Sev | New Occ | New Det | New RPN",
        "Failure mode | S | O | D | RPN | Action | S' | O' | D' | RPN'",
        "Failure mode | S1 | O1 | D1 | RPN1 | Action | S2 | O2 | D2 | RPN2",
        "Failure mode | SEV | OCC | DET | RPN | Action | pSEV | pOCC | pDET | pRPN",
        "failure_mode | severity | occurrence | detection | rpn | action | severity_after | occurrence_after | detection_after | rpn_after",
        "Failure mode | Severity | Occurrence | Detection | RPN | Action | Post-mitigation severity | Post-mitigation occurrence | Post-mitigation detection | Post-mitigation RPN",
        "Failure mode | Severity | Occurrence | Detection | RPN | Action | Revised severity | Revised occurrence | Revised detection | Revised RPN",
        "| Before | | | | | After\nFailure mode | S | O | D | RPN | Action | S | O | D | RPN",
        "Failure mode | Initial risk | | | | Action | Residual risk\n| S | O | D | RPN | | S | O | D | RPN",
        "Mode de défaillance | G | F | D | C | Action | G | F | D | C",
        "Fehler | B | A | E | RPZ | Maßnahme | B neu | A neu | E neu | RPZ neu",
        "失效模式 | 严重度 | 频度 | 探测度 | RPN | 建议措施 | 改进后严重度 | 改进后频度 | 改进后探测度 | 改进后RPN",
    ],
)
def test_ratings_after_the_action_are_kept_apart(header):
    reading = read(
        f"""{header}
        Seal leaks | 7 | 3 | 4 | 84 | Fit a flush line | 7 | 2 | 1 | 14
        Belt snaps | 5 | 6 | 2 | 60 | | | | | 0"""
    )
    assert ratings(reading) == [(7, 3, 4), (5, 6, 2)]
    assert ratings(reading, "revised_") == [(7, 2, 1), (None, None, None)]
    assert (reading.warnings, reading.extra_columns) == ([], [])


def test_revised_ratings_never_stand_in_for_blank_initial_ones():
    reading = read("""
        Failure mode | S | O | D | Action | S | O | D
        Seal leaks | | | | Fit a flush line | 7 | 2 | 1""")
    assert ratings(reading) == [(None, None, None)]
    assert ratings(reading, "revised_") == [(7, 2, 1)]


def test_a_three_line_header_with_merged_captions_is_read():
    table = """
        Item | Failure mode | Failure effects | | Sev | Class | Current design | | | | Action results
        | | Local | End | | | Controls | | Ratings | | Owner | Sev | Occ | Det
        | | | | | | Prevention | Detection | Occ | Det
        Pump | Seal leaks | Drips | Pit floods | 7 | CC | Flush line | Daily round | 3 | 4 | Fitters | 7 | 2 | 1"""
    merges = (
        "A1:A3 B1:B3 C1:D1 C2:C3 D2:D3 E1:E3 F1:F3 G1:J1 G2:H2 I2:J2 K1:N1 K2:K3 L2:L3 M2:M3 N2:N3"
    )
    for data in as_xlsx(table, merges), as_csv(table):
        assert read_worksheet(data).rows == [
            {
                "item": "Pump",
                "failure_mode": "Seal leaks",
                "failure_effect": "Local: Drips\nEnd: Pit floods",
                "prevention_controls": "Flush line",
                "detection_controls": "Daily round",
                **{"severity": 7, "occurrence": 3, "detection": 4},
                **{"revised_severity": 7, "revised_occurrence": 2, "revised_detection": 1},
                "extra": {"Class": "CC", "Owner": "Fitters"},
            }
        ]


def test_a_military_standard_worksheet_keeps_its_classes_and_rates():
    reading = read("""
        Identification number | Item/functional identification (nomenclature) | Function | Failure modes and causes | Mission phase/operational mode | Local effects | Next higher level | End effects | Failure detection method | Compensating provisions | Severity class | Failure effect probability (β) | Failure mode ratio (α) | Failure rate (λp) | Operating time (t) | Remarks
        1.1 | Relay | Switch the pump | Fails open | Cruise | No current | Pump stops | Mission lost | Lamp | Second pump | II | 0.5 | 30% | 7.2E-6 | 1 | None""")
    assert reading.rows == [
        {
            "item": "Relay",
            "function_description": "Switch the pump",
            "failure_mode": "Fails open",
            "failure_effect": "Local effects: No current\nNext higher level: Pump stops\nEnd effects: Mission lost",
            "detection_controls": "Lamp",
            "prevention_controls": "Second pump",
            "severity_class": "II",
            "effect_probability": 0.5,
            "mode_ratio": 0.3,
            "failure_rate": 7.2e-6,
            "operating_time": 1,
            "extra": {
                "Identification number": "1.1",
                "Mission phase/operational mode": "Cruise",
                "Remarks": "None",
            },
        }
    ]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "Failure mode ID | Failure mode | Cause code | Cause | Action owner | Action\nF1 | Leaks | C1 | Wear | Fitters | Reseal",
            "extra failure_mode extra failure_cause extra recommended_action",
        ),
        (
            "Item | Component | Failure mode | Severity | Sev\n1 | Pump | Leaks | High | 8\n2 | Fan | Stops | Low | 2",
            "extra item failure_mode extra severity",
        ),
        (
            "Failure | L | C | R\nLeaks | 2 | 4 | 8\nStops | 3 | 3 | 9",
            "failure_mode occurrence severity rpn",
        ),
        (
            "N° | Défaillance | G | F | D\n1 | Fuite | 2 | 4 | 3\n2 | Arrêt | 3 | 3 | 1",
            "extra failure_mode severity occurrence detection",
        ),
        (
            "Failure mode | Occurrence | Task | Frequency\nLeaks | 3 | Look for drips | Weekly",
            "failure_mode occurrence task_name interval",
        ),
        (
            "Failure mode | S | O | Criticality | D | RPN | Band | AP\nLeaks | 2 | 4 | 8 | 3 | 24 | Low | L",
            "failure_mode severity occurrence - detection rpn - -",
        ),
        (
            "Failure mode | S | O | Criticality | Failure rate (per million hours)\nLeaks | 2 | 4 | Vital | 0.004",
            "failure_mode severity occurrence extra extra",
        ),
        (
            "System | Equipment | Component | Failure mode\nCooling | Pump | Seal | Leaks",
            "subsystem assembly item failure_mode",
        ),
        (
            "System | Component | Failure mode\nCooling | Seal | Leaks",
            "subsystem item failure_mode",
        ),
        (
            "Item | Description | Failure mode | Failure mode description\n1 | Main pump | FM-01 | Seal leaks",
            "extra item extra failure_mode",
        ),
        ("Equipment | Part | Failure mode\nPump | Seal | Leaks", "assembly item failure_mode"),
        (
            "System | Subsystem | Failure mode\nCooling | Pumps | Leaks",
            "extra subsystem failure_mode",
        ),
        (
            "Failure mode | Severity | Severity justification | Not applicable\nLeaks | 4 | Slow drip only | No",
            "failure_mode severity severity_reason extra",
        ),
    ],
)
def test_values_decide_what_a_heading_leaves_open(table, expected):
    assert " ".join(field or "-" for field in fields(read(table))) == expected


def test_two_severities_side_by_side_are_named_as_ambiguous():
    reading = read("""
        Failure mode | Safety severity | Production severity | Occurrence
        Leaks | 2 | 7 | 3""")
    assert reading.rows == [
        {
            "failure_mode": "Leaks",
            "severity": 2,
            "occurrence": 3,
            "extra": {"Production severity": "7"},
        }
    ]
    assert "could also be the severity" in warned(reading)["C1"]


def test_an_unknown_rating_heading_is_found_by_the_stated_rpn():
    reading = read("""
        Failure mode | Shift | S | O | Visibility | RPN
        Leaks | 1 | 2 | 7 | 3 | 42
        Stops | 2 | 5 | 2 | 4 | 40""")
    assert ratings(reading) == [(2, 7, 3), (5, 2, 4)]
    assert "read as detection" in warned(reading)["E1"]


def test_a_legend_beside_the_table_is_left_alone():
    reading = read("""
        Failure mode | Cause | S | O | D | | Severity | Effect | Occurrence | Meaning
        Seal leaks | Wear | 7 | 3 | 4 | | 1 | None at all | 1 | Remote
        Belt snaps | Age | 5 | 6 | 2 | | 2 | Barely noticed | 2 | Rare
        | | | | | | 3 | Annoying | 3 | Yearly
        | | | | | | 4 | Output falls | 4 | Monthly""")
    assert [sorted(row) for row in reading.rows] == 2 * [
        ["detection", "failure_cause", "failure_mode", "occurrence", "severity"]
    ]
    assert reading.warnings == []


def test_ratings_behind_a_spacer_column_are_no_legend():
    reading = read("""
        Failure mode | | S | O | D | Action
        Seal leaks | | 10 | 3 | 4 | Reseal it
        Belt snaps | | 8 | 6 | 2 | Change it
        Fan stops | | 5 | 1 | 2 | Rewind it""")
    assert ratings(reading) == [(10, 3, 4), (8, 6, 2), (5, 1, 2)]


def test_repeated_and_missing_headings_give_unique_extra_columns():
    reading = read("Failure mode | S | Notes | Notes | \nLeaks | 2 | one | two | three")
    assert reading.rows[0]["extra"] == {"Notes": "one", "Notes (D)": "two", "Column E": "three"}
    assert reading.extra_columns == ["Notes", "Notes (D)", "Column E"]


def test_a_caption_that_names_the_product_does_not_hide_the_ratings_under_it():
    reading = read("""
        Mode de défaillance | Criticité | | | | Action corrective | Criticité
        | F | G | N | C | | F | G | N | C
        Moteur bloqué | 1 | 2 | 4 | 8 | Graisser | 1 | 2 | 1 | 2""")
    assert (ratings(reading), ratings(reading, "revised_")) == ([(2, 1, 4)], [(2, 1, 1)])


@pytest.mark.parametrize("merges", ["", "A1:B1 C1:D1 E1:F1"])
def test_the_numbering_of_an_rcm_information_worksheet_is_not_its_text(merges):
    table = """
        Function | | Functional failure | | Failure mode | | Failure effect
        1 | Pump 800 l/min | A | No flow | 1 | Bearing seizes | Motor trips
        | | B | Low flow | 1 | Impeller worn | Level drops"""
    reading = read_worksheet(as_xlsx(table, merges))
    assert column(reading, "function_description") == ["Pump 800 l/min"] * 2
    assert column(reading, "functional_failure") == ["No flow", "Low flow"]
    assert column(reading, "failure_mode") == ["Bearing seizes", "Impeller worn"]


def test_the_letters_of_an_rcm_decision_worksheet_are_no_ratings():
    reading = read("""
        Information reference | | | Consequence evaluation | | | | Default action | Proposed task | Initial interval
        F | FF | FM | H | S | E | O | S4
        1 | A | 1 | Y | N | N | Y | | Listen to the bearing | Weekly
        1 | A | 2 | N | | | | | Test the trip | 6 months""")
    assert ratings(reading) == [(None, None, None)] * 2
    assert column(reading, "task_name") == ["Listen to the bearing", "Test the trip"]


@pytest.mark.parametrize(
    "header",
    [
        "Failure mode | Safety severity | Cost severity | Occurrence | RPN",
        "Failure mode | Safety severity | Overall severity | Occurrence | Crew",
        "Failure mode | Severity | | Likelihood | Risk\n| Safety | Max",
    ],
)
def test_of_several_severities_the_proved_or_overall_one_counts(header):
    reading = read(f"{header}\nLeaks | 1 | 4 | 3 | 12\nStops | 2 | 5 | 2 | 10")
    assert column(reading, "severity") == [4, 5]


def test_revised_ratings_with_no_initial_ones_are_named():
    reading = read("Failure mode | New S | New O | New D\nLeaks | 7 | 2 | 1")
    assert "after the actions" in warned(reading)["B1"]


def test_rating_letters_mark_a_header_in_an_unknown_language():
    reading = read("Osa | Vikatapa | S | O | D | RPN\nPumppu | Vuotaa | 7 | 3 | 4 | 84")
    assert ratings(reading) == [(7, 3, 4)]
    assert "failure mode" in warned(reading)["A1"]


def test_a_sideways_worksheet_is_refused_with_advice():
    with pytest.raises(NoTable, match="transposed"):
        read("Failure mode | Leaks\nEffect | Floods\nCause | Wear\nSeverity | 7\nOccurrence | 3")
