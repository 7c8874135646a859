import { testsTab } from "../monitoring/panel-tab";
import { actionsTab } from "./actions";
import { assistantTab } from "./assistant";
import { commentsTab } from "./comments";
import { decisionTab } from "./decision";
import { filesTab } from "./files";
import { historyTab } from "./history";
import { intervalTab } from "./interval";
import { ratingsTab } from "./ratings";
import type { PanelTab } from "./tab";
import { taskTab } from "./task";

export const TABS: PanelTab[] = [
  ratingsTab,
  decisionTab,
  assistantTab,
  taskTab,
  intervalTab,
  testsTab,
  actionsTab,
  commentsTab,
  filesTab,
  historyTab,
];
