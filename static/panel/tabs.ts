import { decisionTab } from "./decision";
import { ratingsTab } from "./ratings";
import type { PanelTab } from "./tab";
import { taskTab } from "./task";

export const TABS: PanelTab[] = [ratingsTab, decisionTab, taskTab];
