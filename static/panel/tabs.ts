import { testsTab } from "../monitoring/panel-tab";
import { actionsTab } from "./actions";
import { commentsTab } from "./comments";
import { decisionTab } from "./decision";
import { filesTab } from "./files";
import { historyTab } from "./history";
import { ratingsTab } from "./ratings";
import type { PanelTab } from "./tab";
import { taskTab } from "./task";

export const TABS: PanelTab[] = [
  ratingsTab,
  decisionTab,
  taskTab,
  testsTab,
  actionsTab,
  commentsTab,
  filesTab,
  historyTab,
];
