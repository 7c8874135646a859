import { handleAssigning } from "../actions/assign";
import { handleActionForms } from "../actions/dialog";

handleActionForms(document.body, () => location.reload());
handleAssigning();
