import { localTime } from "../history/time";
import { api } from "../site/api";
import { Attempts } from "../site/attempts";
import { announceChange } from "../site/changes";
import { button, el, linkButton } from "../site/dom";
import { everyPage } from "../site/lists";
import type { WorksheetHost } from "../worksheet/host";
import { RowFeed } from "./row-feed";
import { rowAddress, type PanelTab, type TabView } from "./tab";

interface Comment {
  id: number;
  author: string;
  text: string;
  created_at: string;
  edited_at: string | null;
  resolved: boolean;
  resolved_by: string | null;
}

interface Draft {
  text: string;
  /** The comment being reworded, if it is not a new one. */
  editing?: number;
}

class Comments implements TabView {
  readonly element = el("div");
  readonly adapts = true;
  private readonly list = el("div");
  private readonly box = el("textarea", {
    class: "form-control form-control-sm panel-composer",
    "aria-label": "Comment",
    placeholder: "Comment on this row. Shift+Enter starts a new line.",
  });
  private readonly send = button("Comment", () => this.submit(), "btn btn-sm btn-primary");
  private readonly cancel = linkButton("Cancel", () => this.setDraft(this.rowId, null));
  private readonly composer = el("div", {}, this.box);
  private readonly attempts = new Attempts();
  /** By row, so that what was typed waits while the cursor is elsewhere. */
  private readonly drafts = new Map<number, Draft>();
  private readonly feed: RowFeed<Comment[]>;
  private rowId = 0;

  constructor(private readonly host: WorksheetHost) {
    this.feed = new RowFeed<Comment[]>(
      this.element,
      (rowId) => this.load(rowId),
      (comments) => this.draw(comments),
    ).followStudy();
    this.composer.append(el("div", { class: "panel-choices" }, this.send, this.cancel));
    this.composer.hidden = !host.canEdit;
    this.element.append(this.list, this.feed.failure, this.composer, this.attempts.refusal);
    this.box.addEventListener("input", () => {
      const draft = { ...this.drafts.get(this.rowId), text: this.box.value };
      this.setDraft(this.rowId, draft.text || draft.editing ? draft : null);
    });
    this.box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      void this.submit();
    });
    window.addEventListener("beforeunload", (event) => {
      if (this.drafts.size) event.preventDefault();
    });
  }

  show: TabView["show"] = (row) => {
    if (row.id !== this.rowId) this.attempts.clear();
    this.rowId = row.id;
    this.showDraft();
    this.feed.show(row);
  };

  private address(rowId: number, commentId?: number): string {
    return `${rowAddress(this.host, rowId)}comments/${commentId ? `${commentId}/` : ""}`;
  }

  private async load(rowId: number): Promise<Comment[]> {
    // A completed study is read-only, yet its engineers may comment.
    const address = `${rowAddress(this.host, rowId)}counts/`;
    const counts = () => api<{ may_comment: boolean }>("GET", address);
    this.composer.hidden = !this.host.canEdit && !(await counts()).may_comment;
    return everyPage(this.address(rowId));
  }

  private setDraft(rowId: number, draft: Draft | null): void {
    if (draft) this.drafts.set(rowId, draft);
    else this.drafts.delete(rowId);
    this.showDraft();
  }

  private showDraft(): void {
    const { text = "", editing } = this.drafts.get(this.rowId) ?? {};
    if (this.box.value !== text) this.box.value = text;
    this.box.disabled = this.rowId < 0;
    this.send.textContent = editing ? "Save" : "Comment";
    this.cancel.hidden = !editing;
  }

  private async write(method: string, commentId?: number, body?: object): Promise<boolean> {
    const done = await this.attempts.run(() =>
      api(method, this.address(this.rowId, commentId), body),
    );
    if (done) announceChange();
    return done;
  }

  private async submit(): Promise<void> {
    const { rowId } = this;
    const { text = "", editing } = this.drafts.get(rowId) ?? {};
    if (!(await this.write(editing ? "PATCH" : "POST", editing, { text }))) return;
    // What was typed while it was on its way begins the next comment.
    const now = this.drafts.get(rowId)?.text ?? "";
    const rest = now.startsWith(text) ? now.slice(text.length) : now;
    this.setDraft(rowId, rest ? { text: rest } : null);
  }

  private draw(comments: Comment[] | null): void {
    if (this.list.contains(document.activeElement)) this.box.focus();
    this.list.replaceChildren(...(comments ?? []).map((comment) => this.item(comment)));
    if (comments?.length === 0) {
      this.list.append(el("p", { class: "panel-quiet" }, "Nobody has commented on this row."));
    }
  }

  private item(comment: Comment): HTMLElement {
    const { id, author, text, resolved } = comment;
    const toggle = () => this.write("PATCH", id, { resolved: !resolved });
    const edit = () => {
      this.setDraft(this.rowId, { text, editing: id });
      this.box.focus();
    };
    const remove = () => confirm("Delete this comment?") && this.write("DELETE", id);
    const actions = [linkButton(resolved ? "Reopen" : "Resolve", toggle)];
    if (author === this.host.username) {
      actions.push(linkButton("Edit", edit), linkButton("Delete", remove));
    }
    const when = [localTime(comment.created_at), comment.edited_at && " · edited"];
    return el(
      "article",
      { class: resolved ? "panel-entry resolved" : "panel-entry" },
      el("div", { class: "panel-quiet" }, el("b", {}, author), " · ", ...when),
      el("div", { class: "typed-text" }, text),
      el(
        "div",
        { class: "panel-choices" },
        resolved && el("span", { class: "panel-resolved" }, `Resolved by ${comment.resolved_by}`),
        ...(this.composer.hidden ? [] : actions),
      ),
    );
  }
}

export const commentsTab: PanelTab = {
  name: "comments",
  label: "Comments",
  counts: "open_comments",
  create: (host) => new Comments(host),
};
