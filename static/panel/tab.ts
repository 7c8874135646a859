import type { FieldDescription, Row, WorksheetHost } from "../worksheet/host";
import { hasStrategies } from "../worksheet/study";

/** One tab of the side panel. To add one, write its module and list it in `tabs.ts`. */
export interface PanelTab {
  /** As in `?panel=comments`. */
  name: string;
  label: string;
  /** Whether this study has the tab. By default every study does. */
  offered?(host: WorksheetHost): boolean;
  /** Whether it opens when the cursor enters this column. A tab without this stays open. */
  follows?(field: FieldDescription): boolean;
  /** Which of the row's figures in `counts/` to show beside the label. */
  counts?: string;
  /** Called when the tab is first opened. */
  create(host: WorksheetHost): TabView;
}

export interface TabView {
  element: HTMLElement;
  /** Without this, it is created anew if the study's kind, scales or `canEdit` change. */
  adapts?: boolean;
  /** Called while the tab is visible, whenever the cursor moves or its row changes. */
  show(row: Row, field: string | null, selectedIds: number[]): void;
}

export function choosesStrategy(host: WorksheetHost): boolean {
  return hasStrategies(host.studyKind);
}

export function fieldOf(host: WorksheetHost, name: string): FieldDescription {
  return host.fields.find((field) => field.name === name)!;
}

/** The label of the choice that a row holds; empty if it holds none. */
export function choiceLabel(host: WorksheetHost, row: Row, name: string): string {
  return fieldOf(host, name).choices?.[String(row[name])] ?? "";
}

export function rowAddress(host: WorksheetHost, rowId: number): string {
  return `/api/v1/studies/${host.studyId}/rows/${rowId}/`;
}
