import "../history/differences.css";
import "../history/history.css";

import { localTime } from "../history/time";

for (const time of document.querySelectorAll("time")) time.replaceWith(localTime(time.dateTime));
