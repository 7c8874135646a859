import { handleActionForms } from "../actions/dialog";
import { fragment } from "../site/api";
import { announceChange } from "../site/changes";
import { el } from "../site/dom";
import { RowFeed } from "./row-feed";
import type { PanelTab } from "./tab";

export const actionsTab: PanelTab = {
  name: "actions",
  label: "Actions",
  create(host) {
    const list = el("div");
    const element = el("div", {}, list);
    let drawn = "";
    const feed = new RowFeed<DocumentFragment>(
      element,
      (rowId) => fragment(`/studies/${host.studyId}/rows/${rowId}/actions/`),
      (content) => {
        const fresh = el("div", {}, content);
        // Left alone if it is the same, so that a colleague's edit elsewhere costs no focus.
        if (fresh.innerHTML === drawn) return;
        drawn = fresh.innerHTML;
        list.replaceChildren(fresh);
      },
    ).followStudy();
    element.append(feed.failure);
    handleActionForms(element, announceChange);
    return { element, show: (row) => feed.show(row) };
  },
};
