import "../risk/risk.css";

import { handleActionForms } from "../actions/dialog";

handleActionForms(document.body, () => location.reload());

// Enter presses a form's first button, but here it should press the one beside the number.
document.getElementById("rules")?.addEventListener("keydown", (event) => {
  const setting = (event.target as Element).closest(".rule-setting");
  if (event.key !== "Enter" || !setting) return;
  event.preventDefault();
  setting.querySelector("button")!.click();
});
