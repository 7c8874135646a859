import "@tabler/core/dist/css/tabler.min.css";
import "../site/site.css";
import "../site/study.css";

import "htmx.org";

import { handleApiForms } from "../site/forms";
import { handleMenus } from "../site/menus";
import { handleStages } from "../site/stages";

handleApiForms();
handleMenus();
handleStages();
