import "../monitoring/monitoring.css";

import { handleFilledTasks, handleTechniques, mountEditor } from "../monitoring/page";

const parts = {
  "option-editor": mountEditor,
  "technique-list": handleTechniques,
  "fill-tasks": handleFilledTasks,
};
for (const [id, handle] of Object.entries(parts)) {
  const element = document.getElementById(id);
  if (element) void handle(element);
}
