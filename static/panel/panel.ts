import type { WorksheetHost } from "../worksheet/host";

export function mountPanel(element: HTMLElement, host: WorksheetHost): void {
  host.onSelection(({ row }) => element.replaceChildren(String(row?.failure_mode ?? "")));
}
