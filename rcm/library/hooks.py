from rcm.library.examples import journal_bearing_system
from studies.examples.services import EXAMPLES, Example
from studies.study import tabs

EXAMPLES.append(Example("journal-bearing-system", "journal bearing", journal_bearing_system))
tabs.register(tabs.Tab(85, "Templates and copies", "study-library"))
