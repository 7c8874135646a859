/** Ranges to and from the clipboard, as the tab-separated text that spreadsheets exchange. */
import type { Sheet } from "./sheet";
import { fillRange, pasteTable } from "./writing";

/**
 * Excel quotes a cell only if it holds a tab or a line break, and leaves any other quote as it is.
 * LibreOffice and Google Sheets also quote a cell that holds a quote. So `"A" side` and `"spare"`
 * are literal, and `"6"" pipe"` is quoted.
 */
function quotedCell(text: string, start: number): { cell: string; end: number } | null {
  if (text[start] !== '"') return null;
  let close = text.indexOf('"', start + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close < 0 || !"\t\n".includes(text[close + 1] ?? "\n")) return null;
  const inside = text.slice(start + 1, close);
  return /[\t\n"]/.test(inside) ? { cell: inside.replaceAll('""', '"'), end: close + 1 } : null;
}

export function parseTable(clipboard: string): string[][] {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const table: string[][] = [[]];
  const plain = /[^\t\n]*/y;
  for (let start = 0; start <= text.length;) {
    plain.lastIndex = start;
    const quoted = quotedCell(text, start);
    const cell = quoted?.cell ?? plain.exec(text)![0];
    const end = quoted?.end ?? start + cell.length;
    table.at(-1)!.push(cell);
    if (text[end] === "\n") table.push([]);
    start = end + 1;
  }
  return table;
}

function tableText(table: string[][]): string {
  const quoted = (cell: string) =>
    /[\t\n\r]|^".*"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return table.map((line) => line.map(quoted).join("\t") + "\r\n").join("");
}

/** A spreadsheet prefers this form, where a cell can be marked as text and never as a formula. */
function tableHtml(table: string[][], isNumeric: boolean[]): string {
  const cell = (text: string, index: number) => {
    const safe = text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    const lines = safe.replace(/\r?\n/g, '<br style="mso-data-placement:same-cell">');
    const asText = ` style='mso-number-format:"\\@"' sdnum="1033;0;@"`;
    return `<td${isNumeric[index] ? "" : asText}>${lines}</td>`;
  };
  const lines = table.map((line) => `<tr>${line.map(cell).join("")}</tr>`);
  return `<meta charset="utf-8"><table>${lines.join("")}</table>`;
}

export function handleClipboard(sheet: Sheet, input: HTMLElement, isTyping: () => boolean): void {
  const copy = (event: ClipboardEvent) => {
    if (isTyping()) return;
    event.preventDefault();
    const { ids, columns } = sheet.cursor;
    const table = ids.map((id) => columns.map((column) => sheet.text(id, column)));
    const isNumeric = columns.map((column) => column.isNumeric);
    event.clipboardData?.setData("text/plain", tableText(table));
    event.clipboardData?.setData("text/html", tableHtml(table, isNumeric));
    if (event.type === "cut") fillRange(sheet, "");
  };
  input.addEventListener("copy", copy);
  input.addEventListener("cut", copy);
  input.addEventListener("paste", (event) => {
    if (isTyping()) return;
    event.preventDefault();
    const text = event.clipboardData?.getData("text/plain");
    if (text && sheet.mayEdit()) pasteTable(sheet, parseTable(text));
  });
}
