import "../work_orders/work-orders.css";

import { editMachines } from "../work_orders/machines";
import { handleTicks } from "../work_orders/ticks";

const machines = document.querySelector<HTMLFormElement>("#machines form");
if (machines) editMachines(machines);

const verdicts = document.querySelector<HTMLFormElement>("#verdicts");
if (verdicts) handleTicks(verdicts);

for (const button of document.querySelectorAll<HTMLElement>("[data-opens=new-mode]")) {
  button.addEventListener("click", () => {
    const [item, mode] = document.querySelectorAll<HTMLInputElement>("#new-mode input");
    item.value = button.dataset.item!;
    mode.value = button.dataset.mode!;
  });
}
