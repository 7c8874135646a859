import { toast } from "../site/dom";

/** The export profile's table of trades goes to the API as one array. */
export function handleTrades(): void {
  const table = document.getElementById("trades");
  const field = document.querySelector<HTMLInputElement>("input[name=trades]");
  if (!table || !field) return;
  const gather = () => {
    const trades = [...table.querySelectorAll<HTMLElement>("[data-trade]")].flatMap((line) => {
      const [work_centre, craft] = [...line.querySelectorAll("input")].map(({ value }) => value);
      return work_centre || craft ? [{ trade: line.dataset.trade, work_centre, craft }] : [];
    });
    field.value = JSON.stringify(trades);
  };
  table.addEventListener("input", gather);
  field.form!.addEventListener("api:done", () => toast("The export profile is saved."));
  gather();
}
