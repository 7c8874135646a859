import { api } from "../site/api";
import type { WorksheetHost } from "../worksheet/host";
import { rowAddress } from "./tab";

/** What the stage gates ask of one row. */
export interface RowGate {
  task_fields: string[];
  blockers: { stage: number; field: string; message: string }[];
}

export function rowGate(host: WorksheetHost, rowId: number): Promise<RowGate> {
  return api("GET", `${rowAddress(host, rowId)}gate/`);
}
