/** What can be done to the selection. The keys, the toolbar and the row menu all read this list. */
import type { Editor } from "./editor";
import { type Box, menuItem, openPopup } from "./popup";
import { addAnother, deleteRows, duplicateRows, insertRows, moveRows } from "./row-commands";
import type { Sheet } from "./sheet";
import { fillDown, fillRight } from "./writing";

export interface Command {
  label: string;
  keys: string;
  run(sheet: Sheet, editor: Editor): void;
}

function command(label: string, keys: string, run: Command["run"]): Command {
  return { label, keys, run };
}

export const UNDO = command("Undo", "Ctrl+Z", (sheet) => sheet.mayEdit() && sheet.history.undo());
export const REDO = command("Redo", "Ctrl+Y", (sheet) => sheet.mayEdit() && sheet.history.redo());

export const ADD_CAUSE = command("Add a cause", "F9", (s) => addAnother(s, "failure_cause"));
export const ADD_MODE = command("Add a failure mode", "F8", (s) => addAnother(s, "failure_mode"));

const MENU = [
  ADD_CAUSE,
  ADD_MODE,
  command("Add a functional failure", "F7", (sheet) => addAnother(sheet, "functional_failure")),
  command("Add a function", "Shift+F7", (sheet) => addAnother(sheet, "function_description")),
  command("Insert rows above", "Ctrl+I", (sheet) => insertRows(sheet, "before")),
  command("Insert rows below", "Alt+I", (sheet) => insertRows(sheet, "after")),
  command("Duplicate rows", "Ctrl+Shift+D", duplicateRows),
  command("Move rows up", "Alt+Shift+↑", (sheet) => moveRows(sheet, -1)),
  command("Move rows down", "Alt+Shift+↓", (sheet) => moveRows(sheet, 1)),
  command("Rename the group", "Shift+F2", (_, editor) => editor.open("group")),
  command("Fill down", "Ctrl+D", fillDown),
  command("Fill right", "Ctrl+R", fillRight),
  command("Delete rows", "Ctrl+Delete", deleteRows),
];

export const COMMANDS = [UNDO, REDO, { ...REDO, keys: "Ctrl+Shift+Z" }, ...MENU];

export function openRowMenu(sheet: Sheet, editor: Editor, box: Box): void {
  if (!sheet.mayEdit()) return;
  const items = MENU.map(({ label, keys, run }) => menuItem(label, () => run(sheet, editor), keys));
  openPopup("Rows", box, ...items);
}
