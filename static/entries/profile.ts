import "../profiles/profile.css";

import { startEditor } from "../profiles/editor";

const form = document.querySelector<HTMLFormElement>("#profile-editor");
if (form) startEditor(form);
