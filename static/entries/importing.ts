import "../importing/importing.css";

import { Importer } from "../importing/importer";
import type { Settings } from "../importing/report";
import { pageData } from "../site/dom";

new Importer(pageData<Settings>("import-settings")).start();
