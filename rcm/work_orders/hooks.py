from rcm.work_orders.importing import WORK_ORDERS
from studies.importing import layouts
from studies.study import tabs

layouts.register(WORK_ORDERS)
tabs.register(tabs.Tab(55, "Evidence", "study-failures"))
